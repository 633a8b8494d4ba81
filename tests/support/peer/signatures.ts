import assert from "node:assert/strict";
import {
  genRFC3230DigestHeader,
  parseRequestSignature,
  signAsDraftToRequest,
  verifyDigestHeader,
  verifyDraftSignature,
} from "@misskey-dev/node-http-message-signatures";

/** The headers of a request signed with draft-cavage, covering what Mastodon covers. */
export async function signedHeaders({ method, url, body, date = new Date() }, key) {
  const { host, pathname, search } = new URL(url);
  const headers = { host, date: date.toUTCString() };
  if (body !== undefined) {
    headers["content-type"] = "application/activity+json";
    headers.digest = await genRFC3230DigestHeader(body, "SHA-256");
  }
  const covered = [...Object.keys(headers), "(request-target)"];
  const { signatureHeader } = await signAsDraftToRequest(
    { method, url: pathname + search, headers: { ...headers } },
    key,
    covered,
  );
  return { ...headers, signature: signatureHeader.replace("rsa-sha256", key.label) };
}

/** Gives the actor that signed a request, or throws. Only draft-cavage passes, as on GoToSocial and Misskey. */
export async function signerOf(request, body, fetchActor) {
  const required = ["(request-target)", "host", "date", ...(request.method === "POST" ? ["digest"] : [])];
  const { value } = parseRequestSignature(request, { requiredInputs: { draft: required } });
  if (request.method === "POST") {
    assert.ok(await verifyDigestHeader(request, body, true), "the digest does not match the body");
  }
  const actor = await fetchActor(value.keyId.split("#")[0]);
  assert.equal(actor.publicKey.id, value.keyId, "the actor does not list the key that signed");
  assert.ok(await verifyDraftSignature(value, actor.publicKey.publicKeyPem), "the signature does not verify");
  return actor;
}
