import type { Profile } from "../manifest/manifest.ts";
import type { Lookup, Outcome, Query } from "./store/lookups.ts";

export type Outcomes = ReadonlyMap<Query, Outcome>;

export const isWebAddress = (text: unknown): text is string =>
  typeof text === "string" && /^https?:\/\//i.test(text) && URL.canParse(text);

/** Handles differ neither by case nor by their first @. */
export function accountQuery(name: string): Query {
  const handle = name.replace(/^@?/, "@").toLowerCase();
  return `account ${isWebAddress(name) ? name : handle}`;
}

export function postQuery(url: string): Query {
  return `post ${url}`;
}

/** In the address of one reply on a page of ours, the start of the hash of that reply's id. */
export function replyAnchorIn(url: string): string | undefined {
  return /#reply-([0-9a-f]{12})$/.exec(url)?.[1];
}

export function addressIn(query: Query): string {
  return query.slice(query.indexOf(" ") + 1);
}

export function outcomesOf(lookups: readonly Lookup[]): Outcomes {
  return new Map(lookups.map(({ query, outcome }) => [query, outcome]));
}

export function aliasQueries(profile: Profile | undefined): Query[] {
  return (profile?.alsoKnownAs ?? []).map(accountQuery);
}

/** The ids of former accounts. Until a URL is found to be a profile's page, it is taken for an id. */
export function aliasesOf(profile: Profile | undefined, outcomes: Outcomes): string[] {
  const ids = aliasQueries(profile).map((query) => {
    const outcome = outcomes.get(query);
    return outcome?.state === "found" ? outcome.found.account.actor : addressIn(query);
  });
  return [...new Set(ids.filter(isWebAddress))];
}

/** Says what keeps a lookup from its answer, if anything does. */
export function troubleWith(query: Query, outcome: Outcome = { state: "pending" }): string | undefined {
  const address = addressIn(query);
  if (outcome.state === "missing") return `${address} could not be found (${outcome.reason})`;
  if (outcome.state !== "pending") return undefined;
  return `${address} is being looked up${outcome.reason ? ` (last try: ${outcome.reason})` : ""}`;
}

export function isPending(outcome: Outcome | undefined): boolean {
  return outcome === undefined || outcome.state === "pending";
}
