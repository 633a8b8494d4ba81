import type { Federation } from "@fedify/fedify";
import * as v from "valibot";
import { forgetAccount } from "../conversation/withdraw.ts";
import { withFetchBudget } from "../network/loaders.ts";
import { plainResponse } from "../responses.ts";
import type { InboxServices } from "../services.ts";
import { confirmsDeletion } from "./account-deletion.ts";
import { withBody } from "./body.ts";
import { isSignedByServerOf, markOf } from "./replays.ts";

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
const outline = v.pipe(
  v.string(),
  v.parseJson(),
  v.object({
    type: v.fallback(v.string(), ""),
    actor: v.fallback(reference, ""),
    object: v.fallback(reference, ""),
    signature: v.optional(v.unknown()),
    proof: v.optional(v.unknown()),
  }),
);

/** These and an account's Update would act again if repeated. All else is merged. */
const ACTING_TYPES = ["Follow", "Block", "QuoteRequest"];

async function receiveBody(
  request: Request,
  body: Buffer<ArrayBuffer>,
  federation: Federation<InboxServices>,
  services: InboxServices,
): Promise<Response> {
  const { store, client, identity } = services;
  const parsed = v.safeParse(outline, body.toString());
  if (!parsed.success) return plainResponse(400, "An activity is a JSON object.");
  const { type, actor, object, signature, proof } = parsed.output;

  const isAccountNews = (type === "Delete" || type === "Update") && actor !== "" && actor === object;
  const known = isAccountNews && ((await store.followers.find(actor)) ?? (await store.people.find(actor)));
  // Servers tell everyone they know of each deleted account. A stranger's is not worth fetching a key.
  if (isAccountNews && !known) return plainResponse(202, "");
  if (!request.headers.has("signature")) return plainResponse(401, "Sign the request.");

  // Peers sign for the public address. A proxy may have put its own in the Host header.
  const { pathname, search } = new URL(request.url);
  const url = new URL(identity.origin + pathname + search);
  const headers = new Headers(request.headers);
  headers.set("host", url.host);
  const asSigned = (): Request => new Request(url, { method: "POST", headers, body });

  function refused(response: Response): Response {
    services.onRefused("signature", URL.parse(actor)?.host || "an unnamed server");
    return response;
  }

  if (known && type === "Delete" && (await confirmsDeletion(asSigned(), known, client))) {
    await store.transaction((records) => forgetAccount(records, known.actor));
    return plainResponse(202, "");
  }
  if ((signature || proof) && !(await isSignedByServerOf(actor, asSigned(), services))) {
    return refused(plainResponse(401, "The actor's own server must sign the request."));
  }

  const mark = (isAccountNews || ACTING_TYPES.includes(type)) && markOf(request, body);
  if (mark && (await store.withdrawals.has(actor, mark))) return plainResponse(202, "");
  const response = await federation.fetch(asSigned(), { contextData: services });
  if (response.status === 401) return refused(response);
  if (response.status === 202) services.onVerified();
  if (mark && response.status === 202) await store.withdrawals.add(actor, mark);
  return response;
}

/** Deals with what Fedify's inbox would get wrong or do at a cost, and hands it the rest. */
export function receive(
  request: Request,
  federation: Federation<InboxServices>,
  services: InboxServices,
): Promise<Response> {
  return withBody(request, async (body) => {
    const { result, metOutage } = await withFetchBudget(() =>
      receiveBody(request, body, federation, services),
    );
    // Most senders take a 401 as final, though all that failed was the fetch of their key.
    const isPassing = result.status === 500 || (result.status === 401 && metOutage);
    return isPassing ? plainResponse(503, "Try again later.") : result;
  });
}
