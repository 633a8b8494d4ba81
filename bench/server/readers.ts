import type { Reply } from "../../src/federation/store/conversation/replies.ts";
import type { Records } from "../../src/federation/store/store.ts";
import { handleAt } from "../../src/federation/targets.ts";

// Rows for a conversation, written straight into the store.

export function addReader({ people }: Records, actor: string, pem?: string): Promise<void> {
  const profile = {
    url: actor,
    inbox: `${actor}/inbox`,
    avatar: null,
    emoji: [],
    publicKeys: pem ? [{ id: `${actor}#key`, pem }] : [],
  };
  return people.save({
    actor,
    handle: handleAt(actor, actor.split("/").at(-1) ?? ""),
    name: "Reader",
    fetchedAt: Date.now(),
    ...profile,
  });
}

export function addReply(
  { replies }: Records,
  place: Pick<Reply, "id" | "actor" | "post" | "inReplyTo">,
  html: string,
): Promise<void> {
  const said = { html, language: "en", warning: null, sensitive: false, emoji: [], attachments: [] };
  const content = { url: place.id, published: Date.now(), updated: null, ...said };
  return replies.save({
    ...place,
    audience: "public",
    content,
    hiddenAt: null,
    receivedAt: 0,
    firstVersion: "1",
    version: "1",
    approvedVersion: null,
  });
}
