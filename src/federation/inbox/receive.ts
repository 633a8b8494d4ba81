import type { Federation } from "@fedify/fedify";
import * as v from "valibot";
import { forgetAccount } from "../conversation/withdraw.ts";
import { plainResponse } from "../routes/responses.ts";
import { confirmsDeletion } from "./account-deletion.ts";
import type { InboxServices } from "./services.ts";

const MAX_BODY_BYTES = 1024 * 1024;

const reference = v.union([
  v.string(),
  v.pipe(
    v.object({ id: v.string() }),
    v.transform(({ id }) => id),
  ),
]);

const accountNews = v.pipe(
  v.object({ type: v.picklist(["Delete", "Update"]), actor: reference, object: reference }),
  v.check(({ actor, object }) => actor === object),
);

async function readBody(request: Request): Promise<Buffer<ArrayBuffer> | undefined> {
  if (Number(request.headers.get("content-length")) > MAX_BODY_BYTES) return undefined;
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of request.body ?? []) {
    size += chunk.length;
    if (size > MAX_BODY_BYTES) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Deals with what Fedify's inbox would get wrong or do at a cost, and hands it the rest. */
export async function receive(
  request: Request,
  federation: Federation<InboxServices>,
  services: InboxServices,
): Promise<Response> {
  const { store, client, identity } = services;
  const body = await readBody(request);
  if (!body) return plainResponse(413, "An activity may have at most 1 MB.");

  const news = v.safeParse(v.pipe(v.string(), v.parseJson(), accountNews), body.toString());
  const known = news.success
    ? ((await store.followers.find(news.output.actor)) ?? (await store.people.find(news.output.actor)))
    : undefined;
  // Servers tell everyone they know of each deleted account. A stranger's is not worth fetching a key.
  if (news.success && !known) return plainResponse(202, "");

  // Fedify would also take a signature in the body alone, which anyone can send again at any time.
  if (!request.headers.has("signature")) return plainResponse(401, "Sign the request.");

  // Peers sign for the public address. A proxy may have put its own in the Host header.
  const { pathname, search } = new URL(request.url);
  const url = new URL(identity.origin + pathname + search);
  const headers = new Headers(request.headers);
  headers.set("host", url.host);
  const asSigned = (): Request => new Request(url, { method: "POST", headers, body });

  if (
    known &&
    news.success &&
    news.output.type === "Delete" &&
    (await confirmsDeletion(asSigned(), known, client))
  ) {
    await store.transaction((records) => forgetAccount(records, known.actor));
    return plainResponse(202, "");
  }
  const response = await federation.fetch(asSigned(), { contextData: services });
  return response.status === 500 ? plainResponse(503, "Try again later.") : response;
}
