import type { Conversation } from "../../manifest/conversation.ts";
import type { Identity } from "../identity.ts";
import type { Records } from "../store/store.ts";

/** What readers may see, by object path: of one post, or of all that have anything to show. */
export async function publicConversations(
  _records: Records,
  _identity: Pick<Identity, "config" | "origin">,
  _objectPath?: string,
): Promise<Map<string, Conversation>> {
  return new Map();
}
