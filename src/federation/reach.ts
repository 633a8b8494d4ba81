// Which servers have something of ours. A server keeps its copy after its last follower has left.

import type { Records } from "./store/store.ts";

/**
 * These inboxes, and one for each server that was sent anything about a subject or has shown that it has it, unless
 * its domain is blocked. A deletion also goes to blocked accounts, and where a delivery seemed to fail.
 */
export async function withHolders(
  subject: string,
  inboxes: readonly string[],
  { history, holders, blocks }: Records,
  { isDeletion }: { isDeletion: boolean },
): Promise<string[]> {
  const isBlocked = await blocks.matcher();
  // An account's own inbox stands below its id.
  const isClosed = (inbox: string): boolean =>
    isBlocked(inbox) || (!isDeletion && isBlocked(inbox.replace(/\/[^/]*$/, "")));
  const past = await history.inboxesOf(subject, isDeletion ? undefined : ["reached", "waiting"]);
  const told = [...inboxes, ...past.filter((inbox) => !isClosed(inbox))];
  const hosts = new Set(told.map((inbox) => new URL(inbox).host));
  const others = (await holders.of(subject)).filter(
    ({ host, inbox, isShared }) =>
      (isShared || !hosts.has(host)) && !isClosed(inbox) && !isBlocked(`https://${host}`),
  );
  return [...new Set([...told, ...others.map(({ inbox }) => inbox)])];
}

export async function everyoneToldOf(subject: string, records: Records): Promise<string[]> {
  return withHolders(subject, await records.followers.inboxes(), records, { isDeletion: true });
}
