// That a post is missing, or back, is weak evidence of what the author wants. These are the signs of an accident.
import type { Manifest, ManifestPost } from "../../manifest/manifest.ts";
import { bareName, digestsOf, WITHHELD_KINDS, type WithheldKind } from "../../manifest/withheld.ts";
import type { LedgerPost } from "../store/schema.ts";
import { dateOf } from "./dates.ts";
import { hasHadText } from "./match.ts";
import { observer } from "./safeguards.ts";
import type { Change, PlanInput } from "./types.ts";

const SEE_WHY = "`postrider build --verbose` says more";

/** Making a post a draft is the author's word. All else that keeps it out of a build may be a slip. */
const KEPT_OUT: Record<WithheldKind, string | undefined> = {
  draft: undefined,
  marked: undefined,
  scheduled: "it is now scheduled, so its date or the clock of the machine that builds may be wrong",
  inside: `its file is still there, in the folder of something unpublished; ${SEE_WHY}`,
  doubt: `its file is still there, but empty or with front matter that is damaged or may mark a draft; ${SEE_WHY}`,
  format: `its file is still there, in a form that is not rendered; ${SEE_WHY}`,
  copy: `its file is still there, and looks like an editor's or a sync tool's copy; ${SEE_WHY}`,
};

const NEWLY_A_DRAFT = `an earlier Postrider published it, and this one takes its front matter, name or folder to mark a draft; ${SEE_WHY}`;
const UNORDERED =
  "this build has the same time as the last, as with SOURCE_DATE_EPOCH, and may be an earlier one";
const AS_IT_WAS = "it was deleted, and has come back with a text that it had before";

/** Gives a function that tells why the build has kept a post's file out, if the file is still there. */
export function withheldFinder({ withheld = {} }: Manifest): (entry: LedgerPost) => WithheldKind | undefined {
  const kinds = new Map(
    WITHHELD_KINDS.flatMap((kind) => (withheld[kind] ?? []).map((digest) => [digest, kind])),
  );
  return (entry) =>
    digestsOf(entry)
      .map((digest) => kinds.get(digest))
      .find(Boolean);
}

/** What the planner knows of one post of the build. `known` is its entry before this plan, deleted or not. */
export type Finding = { post: ManifestPost; known?: LedgerPost; change?: Change };

/** An edit that only replaces a picture has the present text. */
const isOlderText = (known: LedgerPost, post: ManifestPost): boolean =>
  known.hash !== post.hash && hasHadText(known, post);

/** What shows that a post is in an earlier state. */
function signOfReturn(
  { post, known, change }: Finding,
  isFresh: (change: Change) => boolean,
): string | undefined {
  if (!known) return undefined;
  if (known.deletedAt !== null)
    return !change || isFresh(change) ? `the deleted ${post.source} came back` : undefined;
  if (change?.action === "edit" && isOlderText(known, post) && isFresh(change))
    return `an older text of ${post.source} came back`;
  return known.path !== post.path && known.paths.includes(post.path)
    ? `${post.source} went back to a former URL`
    : undefined;
}

/** A build that lacks a post is surely later than one that had it if it has something that came after that post. */
function isSurelyLater(gone: LedgerPost, findings: readonly Finding[]): boolean {
  const since = gone.announcedAt ?? gone.firstSeen ?? gone.published;
  return findings.some(({ post, known }) => {
    if (!known || !hasHadText(known, post)) return true;
    return (
      known.hash === post.hash &&
      Math.max(known.firstSeen ?? known.announcedAt ?? 0, known.updated ?? 0) > since
    );
  });
}

/** Too little to take two files for one post, and too much to delete one and announce the other. */
function resembles(post: ManifestPost, entry: LedgerPost): boolean {
  return (
    (post.title !== "" && post.title === entry.title) ||
    (dateOf(post) === entry.date && bareName(post.source) === bareName(entry.source))
  );
}

const renameOf = (other: string): string =>
  `it may be the same post as ${other}; if so, put the old URL in the new file's aliases`;

/**
 * Marks the changes that cannot be taken back and may be accidents. Only what is new in this build counts as a
 * sign, so that one change that stays held does not hold all later ones.
 */
export function markAccidents(
  removals: readonly { entry: LedgerPost; withheldAs?: WithheldKind; change: Change }[],
  findings: readonly Finding[],
  input: PlanInput,
): void {
  const { build } = input;
  const observe = observer(input);
  const isFresh = (change: Change): boolean => !observe(change).seen || observe(change).settlesAt > input.now;
  const signs = new Map(
    findings.map((one) => [one, signOfReturn(one, isFresh)] as const).filter(([, sign]) => sign),
  );
  const left = removals.find(({ change }) => isFresh(change));
  const inSameBuild = (sign: string | undefined): string | undefined => sign && `${sign} in the same build`;
  const leaving = inSameBuild(left && `${left.entry.source} went missing`);
  const strangers = findings.filter(({ known }) => !known);

  for (const { entry, withheldAs, change } of removals) {
    const isUnordered = build.isUnordered && !observe(change).seen && !isSurelyLater(entry, findings);
    const isUpgrade = build.isFirstWithRules && withheldAs === "marked";
    change.caveat = withheldAs && KEPT_OUT[withheldAs];
    change.suspicion = isUpgrade
      ? NEWLY_A_DRAFT
      : (build.wentBack ?? inSameBuild(signs.values().next().value) ?? (isUnordered ? UNORDERED : undefined));
    // The others send nothing, so no limit on Deletes would notice that an archive has gone.
    if (change.wasOnlyFetched && removals.length > 1)
      change.suspicion ??= `other servers have fetched it, and ${removals.length} posts went missing together`;
    const twin = strangers.find(({ post }) => resembles(post, entry));
    if (twin?.change) {
      change.suspicion ??= renameOf(twin.post.source);
      twin.change.caveat ??= renameOf(entry.source);
    }
  }

  const textOf = ({ hash, date }: ManifestPost): string => `${hash} ${date}`;
  const present = new Map(
    findings.flatMap(({ post, known }) => (known?.deletedAt === null ? [[textOf(post), post]] : [])),
  );
  for (const { post, change } of strangers) {
    const original = present.get(textOf(post));
    if (original && change?.activity) change.caveat ??= `it has the text and the date of ${original.source}`;
  }

  const returns = [...signs].filter(([{ known }]) => known?.deletedAt !== null);
  for (const finding of findings) {
    const { post, known, change } = finding;
    if (!known || !change) continue;
    if (change.forebear) {
      const other = [...signs].find(([one]) => one !== finding)?.[1];
      const isAsItWas =
        change.activity &&
        known.announcedAt !== null &&
        known.withdrawal !== "draft" &&
        hasHadText(known, post);
      change.suspicion =
        build.wentBack ?? leaving ?? inSameBuild(other) ?? (isAsItWas ? AS_IT_WAS : undefined);
    } else if (change.activity === "Update" && isOlderText(known, post)) {
      const sign = build.wentBack ?? leaving ?? inSameBuild(returns[0]?.[1]);
      change.suspicion = sign && `this is an older text, and ${sign}`;
    }
  }
}
