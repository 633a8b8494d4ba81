// RsaSignature2017, as Mastodon makes and checks it. Of Fedify it takes only the copies of the contexts.
import assert from "node:assert/strict";
import { createHash, sign, verify } from "node:crypto";
import { preloadedContexts } from "@fedify/vocab-runtime";
import jsonld from "jsonld";

const documentLoader = async (url) => ({ documentUrl: url, document: preloadedContexts[url] });

async function hashOf(json) {
  const quads = await jsonld.canonize(json, { format: "application/n-quads", safe: false, documentLoader });
  return createHash("sha256").update(quads).digest("hex");
}

async function signedText(document, { type: _, id: __, signatureValue: ___, ...options }) {
  return Buffer.from(
    (await hashOf({ ...options, "@context": "https://w3id.org/identity/v1" })) + (await hashOf(document)),
  );
}

export async function withBodySignature({ signature: _, ...activity }, { keyId, privateKeyPem }) {
  const [created, expires] = [0, 48].map((hours) => new Date(Date.now() + hours * 3_600_000).toISOString());
  const signature = { type: "RsaSignature2017", creator: keyId, created, expires };
  const signatureValue = sign("sha256", await signedText(activity, signature), privateKeyPem).toString(
    "base64",
  );
  return { ...activity, signature: { ...signature, signatureValue } };
}

export async function assertBodySigned({ signature, ...activity }, { publicKey }) {
  assert.equal(signature?.type, "RsaSignature2017", "the body has no signature");
  assert.equal(signature.creator, publicKey.id);
  const value = Buffer.from(signature.signatureValue, "base64");
  assert.ok(
    verify("sha256", await signedText(activity, signature), publicKey.publicKeyPem, value),
    "the body's signature does not verify",
  );
}
