import type { ManifestPost } from "../../manifest/manifest.ts";
import { MAX_MENTIONS } from "../../manifest/news.ts";
import { accountQuery, isPending, postQuery, troubleWith } from "../lookup-queries.ts";
import type { Addressing } from "../store/ledger.ts";
import type { Addressee, Outcome, Query } from "../store/lookups.ts";
import { PATHS } from "../vocabulary.ts";
import type { OwnPostFinder } from "./own-posts.ts";
import { isChosen } from "./safeguards.ts";
import type { Change, PlanInput } from "./types.ts";

const PRIVATE =
  "it answers a private message, and every note is public, its page too; remove the note or its inReplyTo, and build";

function distinct(people: readonly Addressee[]): Addressee[] {
  return [...new Map(people.map((person) => [person.actor, person])).values()];
}

/** Adds to a new or edited note whom it answers and mentions, or what it still waits for. */
export function addressed(
  change: Change,
  post: ManifestPost,
  findOwn: OwnPostFinder,
  input: PlanInput,
): Change {
  const objectPath = change.entry?.objectPath ?? "";
  const before = input.addressings.get(objectPath);
  const { inReplyTo: parentUrl, mentions: handles = [] } = post;
  if (!before && !parentUrl && handles.length === 0) return change;

  // A note that sends nothing mentions nobody: a peer that fetched it might notify them.
  const isSent = change.activity !== null && change.entry?.announcedAt !== null;
  const ownParent = parentUrl ? findOwn(parentUrl) : undefined;
  const parentQuery = parentUrl && ownParent === undefined ? postQuery(parentUrl) : undefined;
  const queries = [...(parentQuery ? [parentQuery] : []), ...(isSent ? handles.map(accountQuery) : [])];

  // An edit keeps what was found before, so that it does not depend on those servers again.
  const edited = change.action === "edit" ? before : undefined;
  const kept = edited?.found ?? {};
  const outcomeOf = (query: Query): Outcome | undefined => {
    const known = kept[query];
    const outcome = known ? { state: "found" as const, found: known } : input.outcomes.get(query);
    const givesUp = change.onPurpose && isChosen(input.confirm, change) && outcome?.state === "pending";
    return givesUp ? { state: "missing", reason: outcome.reason ?? "no answer" } : outcome;
  };

  const found: NonNullable<Addressing["found"]> = {};
  const missing: string[] = [];
  let waitsFor: string | undefined;
  for (const query of queries) {
    const outcome = outcomeOf(query);
    const trouble = troubleWith(query, outcome);
    if (outcome?.state === "found") found[query] = outcome.found;
    else if (isPending(outcome)) waitsFor ??= trouble;
    else if (trouble) missing.push(trouble);
  }
  const deletedParent = ownParent === null && edited?.inReplyTo?.startsWith("/") && edited.inReplyTo;
  const parentPath = (ownParent !== objectPath && ownParent) || deletedParent || undefined;
  if (ownParent !== undefined && !parentPath) missing.push(`${parentUrl} is no other post that federates`);

  const inReplyTo = parentPath ?? (parentQuery && found[parentQuery]?.object);
  const people = isSent ? Object.values(found).flatMap((one) => one?.account ?? []) : [];
  const mentions = distinct(people).filter(({ actor }) => actor !== input.origin + PATHS.actor);
  const former = distinct([...(before?.former ?? []), ...(before?.mentions ?? [])]).filter(
    ({ actor }) => !mentions.some((person) => person.actor === actor),
  );
  const parentOutcome = parentQuery && outcomeOf(parentQuery);
  const isLost = parentQuery ? parentOutcome?.state === "missing" : parentUrl && !parentPath;
  const isOrphan = change.activity === "Create" && isLost;
  const newMentions = handles.filter((handle) => !kept[accountQuery(handle)]).length;
  const tooMany = isSent && newMentions > MAX_MENTIONS;
  const caveats = [
    change.caveat,
    isOrphan
      ? "it would go out as a note that answers nothing"
      : tooMany && `it mentions more than ${MAX_MENTIONS} accounts`,
  ];
  return {
    ...change,
    reason: [change.reason, ...missing].join("; "),
    addressing: { inReplyTo, mentions, found, former, missing },
    queries: queries.filter((query) => !kept[query]),
    notifies: change.notifies || (isSent && queries.length + former.length > 0),
    follows: parentPath,
    waitsFor,
    refusal: parentOutcome?.state === "private" ? PRIVATE : undefined,
    caveat: caveats.filter(Boolean).join("; ") || undefined,
  };
}
