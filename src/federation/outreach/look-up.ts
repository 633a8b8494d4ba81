import { codeOf, messageOf } from "../../common/errors.ts";
import { RefusedError } from "../../common/http/guard.ts";
import { addressIn } from "../lookup-queries.ts";
import type { Lookup, Outcome, Query } from "../store/lookups.ts";
import { SECOND } from "../time.ts";
import { fetchAccount, fetchPost, NotThereError, type Reach } from "./remote.ts";

/** With pauses that double from one second, the last is made after 17 minutes. */
const MAX_ATTEMPTS = 11;

export const isFinal = (error: unknown): boolean =>
  error instanceof NotThereError || error instanceof RefusedError;

export function reasonOf(error: unknown): string {
  return messageOf(error) || (codeOf(error) ?? "no connection");
}

async function ask(query: Query, reach: Reach): Promise<Outcome> {
  if (query.startsWith("post ")) return fetchPost(addressIn(query), reach);
  const { account } = await fetchAccount(addressIn(query), reach);
  return { state: "found", found: { account } };
}

/** Tries once, and gives the lookup as it then stands. It never throws. */
export async function lookUp({ query, attempts: before }: Lookup, reach: Reach): Promise<Lookup> {
  const attempts = before + 1;
  const outcome = await ask(query, reach).catch((error): Outcome => {
    const isLast = isFinal(error) || attempts >= MAX_ATTEMPTS;
    return { state: isLast ? "missing" : "pending", reason: reasonOf(error) };
  });
  const dueAt = outcome.state === "pending" ? Date.now() + 2 ** before * SECOND : null;
  return { query, outcome, attempts, dueAt };
}
