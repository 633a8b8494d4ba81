import assert from "node:assert/strict";
import { test } from "node:test";
import { revokeQuote } from "../../src/federation/conversation/quotes.ts";
import { startInbox } from "../federation/support/inbox.ts";
import { fetchDocument } from "../support/peer/client.ts";
import { startPeer } from "../support/peer/peer.ts";
import { PUBLIC } from "../support/peer/rules.ts";
import { deleteOf, deliver, quoteRequestOf, replyOf } from "../support/peer/talk.ts";

test("quotes", async (t) => {
  const { blog, store, nextPost, shown } = await startInbox(t, 4);
  const peer = await startPeer(t, blog);
  const alice = peer.addActor("alice");
  const ask = async (request, answer) => {
    await deliver(alice, request);
    const { object, result } = await peer.next(answer);
    assert.equal(object.id, request.id);
    return result;
  };

  await t.test("a request gets one authorization, which holds until the author revokes it", async () => {
    const post = nextPost();
    assert.deepEqual((await fetchDocument(blog, post)).interactionPolicy.canQuote.automaticApproval, [
      PUBLIC,
    ]);
    const request = quoteRequestOf(alice, post);
    const stamp = await ask(request, "Accept");
    assert.equal(await ask(request, "Accept"), stamp);
    await deliver(alice, { ...request, type: "Create", object: request.instrument, instrument: undefined });
    const { type, attributedTo, interactingObject, interactionTarget } = await fetchDocument(blog, stamp);
    assert.deepEqual(
      [type, attributedTo, interactingObject, interactionTarget],
      ["QuoteAuthorization", blog.actorId, request.instrument.id, post],
    );
    assert.equal((await shown(post)).quotes, 1);

    await store.transaction((records) => revokeQuote(records, blog.origin, request.instrument.id));
    assert.equal((await peer.next("Delete")).object.id, stamp);
    assert.equal((await blog.request(stamp)).status, 404);
    assert.equal(await ask(request, "Reject"), undefined);
    assert.equal((await shown(post)).quotes, 0);
  });

  await t.test("a quote that its author deletes loses its authorization", async () => {
    const post = nextPost();
    const request = quoteRequestOf(alice, post);
    const stamp = await ask(request, "Accept");
    await deliver(alice, deleteOf(alice, request.instrument.id));
    assert.deepEqual([(await blog.request(stamp)).status, (await shown(post)).quotes], [404, 0]);
  });

  await t.test("a private quote is allowed and not counted; one in Misskey's way is counted", async () => {
    const post = nextPost();
    await ask(quoteRequestOf(alice, post, { to: [`${alice.id}/followers`], cc: [] }), "Accept");
    assert.equal((await shown(post)).quotes, 0);
    await deliver(alice, replyOf(alice, null, "<p>Look</p>", { _misskey_quote: post, cc: [] }));
    assert.equal((await shown(post)).quotes, 1);
  });

  await t.test("a request for an unknown post, or from a blocked account, is rejected", async () => {
    await ask(quoteRequestOf(alice, `${blog.origin}/ap/posts/unknown`), "Reject");
    await blog.command("block", alice.id);
    await ask(quoteRequestOf(alice, nextPost()), "Reject");
  });
});
