import assert from "node:assert/strict";
import { generateKeyPairSync } from "node:crypto";
import { test } from "node:test";
import { signRequest } from "@fedify/fedify";
import { signedHeaders } from "../../src/federation/network/signing.ts";

test("requests are signed just as Fedify signs them, which is without the query", async () => {
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const webKey = privateKey.toCryptoKey({ name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" }, true, ["sign"]);
  const id = "https://blog.example/ap/actor#main-key";
  const url = new URL("https://чай.example:8443/users/é/inbox?shared=1");
  for (const body of [undefined, Buffer.from('{"name":"Thé"}')]) {
    const ours = await signedHeaders(url, body, { id, privateKey }, { withQuery: false });
    const { signature: _, digest: __, host: ___, ...headers } = ours;
    const request = new Request(url, { method: body ? "POST" : "GET", headers, body });
    assert.deepEqual(ours, Object.fromEntries((await signRequest(request, webKey, new URL(id))).headers));
  }
});
