import type { Actor } from "@fedify/vocab";
import { exportSpki } from "@fedify/vocab-runtime";
import type { Follower } from "../store/schema.ts";
import { handleAt } from "../targets.ts";
import type { Context } from "./reading.ts";
import { textOf, webAddress } from "./reading.ts";

const MAX_NAME_LENGTH = 256;
const MAX_KEYS = 4;

/** What we keep of a remote actor. Without an inbox it cannot be a follower. */
export async function describeActor(
  actor: Actor,
  context: Context,
): Promise<Omit<Follower, "followId" | "followedAt"> | undefined> {
  const id = webAddress(actor.id);
  const inbox = webAddress(actor.inboxId);
  if (!id || !inbox) return undefined;

  const publicKeys: Follower["publicKeys"] = [];
  const { documentLoader, contextLoader } = context;
  for await (const key of actor.getPublicKeys({ documentLoader, contextLoader, suppressError: true })) {
    if (key.id && key.publicKey) publicKeys.push({ id: key.id.href, pem: await exportSpki(key.publicKey) });
    if (publicKeys.length === MAX_KEYS) break;
  }

  return {
    actor: id,
    handle: handleAt(id, textOf(actor.preferredUsername, MAX_NAME_LENGTH)),
    name: textOf(actor.name, MAX_NAME_LENGTH),
    inbox,
    sharedInbox: webAddress(actor.endpoints?.sharedInbox),
    publicKeys,
  };
}
