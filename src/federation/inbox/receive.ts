import { Activity } from "@fedify/vocab";
import * as v from "valibot";
import { MAX_ACTIVITY_BYTES } from "../../manifest/manifest.ts";
import { forgetAccount } from "../conversation/withdraw.ts";
import { log } from "../logging.ts";
import type { Json } from "../network/json.ts";
import { isJson } from "../network/json.ts";
import { statusOf } from "../network/loaders.ts";
import { readLeniently } from "../network/mend.ts";
import { plainResponse } from "../responses.ts";
import type { InboxServices } from "../services.ts";
import { withBody } from "./body.ts";
import { handle } from "./handlers.ts";
import type { Context } from "./reading.ts";
import { contextFor, webAddress } from "./reading.ts";
import { ACTING_TYPES, markOf } from "./replays.ts";
import { confirm } from "./second-hand.ts";
import { knownAccount } from "./sender.ts";
import { signerOf } from "./signer.ts";

/** PostgreSQL fails a query that has U+0000. */
const idText = v.pipe(v.string(), v.excludes("\0"));

const reference = v.union([
  idText,
  v.pipe(
    v.object({ id: idText }),
    v.transform(({ id }) => id),
  ),
]);

/** What can be told of an activity without reading it as JSON-LD. */
const outline = v.object({
  type: v.fallback(v.string(), ""),
  actor: v.fallback(reference, ""),
  object: v.fallback(reference, ""),
});

const objectIn = v.pipe(v.string(), v.parseJson(), v.custom<Json>(isJson));

/** Peers sign for the public address. A proxy may have put its own in the Host header. */
function asSigned(request: Request, body: Buffer<ArrayBuffer>, origin: string): Request {
  const { pathname, search } = new URL(request.url);
  const url = new URL(origin + pathname + search);
  const headers = new Headers(request.headers);
  headers.set("host", url.host);
  return new Request(url, { method: "POST", headers, body });
}

/** A deleted account's key may never have been stored, and can no longer be fetched. */
async function isDeleted(actor: string, context: Context): Promise<boolean> {
  return context.documentLoader(actor).then(
    () => false,
    (error) => statusOf(error) === 410,
  );
}

/** The body for other servers, if they can check it and will take its size. */
function forwardable(json: Json): string | undefined {
  const body = isJson(json.signature) ? JSON.stringify(json) : undefined;
  return body && Buffer.byteLength(body) < MAX_ACTIVITY_BYTES ? body : undefined;
}

async function receiveBody(
  request: Request,
  body: Buffer<ArrayBuffer>,
  services: InboxServices,
): Promise<Response> {
  const { store, identity } = services;
  const parsed = v.safeParse(objectIn, body.toString());
  if (!parsed.success) return plainResponse(400, "An activity is a JSON object.");
  const json = parsed.output;
  const { type, actor, object } = v.parse(outline, json);
  const isAccountNews = (type === "Delete" || type === "Update") && actor !== "" && actor === object;
  // Servers tell everyone they know of each deleted account. A stranger's is not worth fetching a key.
  if (isAccountNews && !(await knownAccount(store, actor))) return plainResponse(202, "");
  if (!request.headers.has("signature")) return plainResponse(401, "Sign the request.");

  const context = contextFor(services);
  function refuse(why: string): Response {
    services.onRefused("signature", URL.parse(actor)?.host || "an unnamed server");
    // Most senders take a 401 as final, though all that failed may be the fetch of their key.
    return context.metOutage() ? plainResponse(503, "Try again later.") : plainResponse(401, why);
  }
  const signer = await signerOf(asSigned(request, body, identity.origin), actor, context);
  if (isAccountNews && type === "Delete" && (signer === actor || (await isDeleted(actor, context)))) {
    await store.transaction((records) => forgetAccount(records, actor));
    return plainResponse(202, "");
  }
  if (!signer) return refuse("The signature does not hold.");
  services.onVerified();

  const mark = ACTING_TYPES.includes(type) && markOf(request, body);
  if (mark && (await store.withdrawals.has(signer, mark))) return plainResponse(202, "");
  const { signature: _, proof: __, ...unsigned } = json;
  // Mastodon's FeatureRequest names no actor.
  const sent = (await readLeniently({ ...unsigned, actor: json.actor ?? signer }, context))?.entity;
  if (!(sent instanceof Activity)) return plainResponse(202, "That is no activity that we can read.");
  const isFirstHand = sent.actorIds.length === 1 && sent.actorId?.href === signer;
  if (webAddress(sent.id) && sent.id?.origin !== sent.actorId?.origin)
    return refuse("The activity's id must be on its actor's host.");
  const activity = isFirstHand ? sent : await confirm(context, sent, json, signer);
  if (!activity) return refuse("The actor must sign the request, or its server confirm what it says.");
  await handle({ ...context, signedBody: isFirstHand ? forwardable(json) : undefined }, activity);
  if (mark) await store.withdrawals.add(signer, mark);
  return plainResponse(202, "");
}

/**
 * Fedify checks the signature and reads the activity. Its own inbox does both in one step, which leaves no room to use
 * a stored key, to mend a document or to confirm what a third server has forwarded.
 */
export function receive(request: Request, services: InboxServices): Promise<Response> {
  return withBody(request, (body) =>
    receiveBody(request, body, services).catch((error) => {
      log.warn("Could not handle an incoming activity: {error}", { error });
      return plainResponse(503, "Try again later.");
    }),
  );
}
