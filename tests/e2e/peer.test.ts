import assert from "node:assert/strict";
import { test } from "node:test";
import { genRsaKeyPair } from "@misskey-dev/node-http-message-signatures";
import { rawRequest } from "../support/http.ts";
import { startBlog } from "../support/live-blog.ts";
import { fetchActor } from "../support/peer/client.ts";
import { startPeer } from "../support/peer/peer.ts";
import { signedHeaders } from "../support/peer/signatures.ts";

// The other tests mean little unless the peer can say no.
test("the peer refuses an unsigned GET, a wrong key and a wrong digest", async (t) => {
  const blog = await startBlog(t);
  const peer = await startPeer(t, blog);
  const alice = peer.addActor("alice");
  const wrongKey = {
    keyId: (await fetchActor(blog, blog.actorId)).publicKey.id,
    privateKeyPem: (await genRsaKeyPair(2048)).privateKey,
    label: "rsa-sha256",
  };
  const signed = await signedHeaders({ method: "POST", url: alice.inbox, body: "{}" }, wrongKey);
  const headers = { ...signed, "user-agent": "test" };

  for (const [url, options, fault] of [
    [alice.id, {}, /not signed/],
    [alice.inbox, { method: "POST", headers, body: "{}" }, /signature does not verify/],
    [alice.inbox, { method: "POST", headers, body: "[]" }, /digest does not match/],
  ]) {
    const { port, pathname } = new URL(url);
    assert.equal((await rawRequest(port, pathname, options)).status, 401);
    await assert.rejects(peer.take(0), fault);
  }
});
