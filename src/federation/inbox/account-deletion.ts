import { verifyRequest } from "@fedify/fedify";
import { CryptographicKey } from "@fedify/vocab";
import { importSpki } from "@fedify/vocab-runtime";
import type { Client } from "../network/client.ts";
import type { Follower } from "../store/schema.ts";

type KnownAccount = Pick<Follower, "actor" | "publicKeys">;

async function signedWithStoredKey(request: Request, account: KnownAccount): Promise<boolean> {
  const key = await verifyRequest(request, {
    documentLoader: () => Promise.reject(new Error("only a stored key counts")),
    keyCache: {
      async get(id) {
        const stored = account.publicKeys.find((candidate) => candidate.id === id.href);
        return (
          stored &&
          new CryptographicKey({
            id,
            owner: new URL(account.actor),
            publicKey: await importSpki(stored.pem),
          })
        );
      },
      set: () => Promise.resolve(),
    },
  }).catch(() => null);
  return key !== null;
}

/** A deleted account's key cannot be fetched, so the usual check of its Delete must fail. */
export async function confirmsDeletion(
  request: Request,
  account: KnownAccount,
  client: Client,
): Promise<boolean> {
  if (await signedWithStoredKey(request, account)) return true;
  const reply = await client.get(new URL(account.actor)).catch(() => undefined);
  return reply?.status === 410;
}
