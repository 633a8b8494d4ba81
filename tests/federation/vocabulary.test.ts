// Our documents are plain JSON written by hand, and peers drop without a word any term that is misspelt.

import assert from "node:assert/strict";
import { test } from "node:test";
import { Object as VocabularyObject } from "@fedify/vocab";
import { preloadedContexts } from "@fedify/vocab-runtime";
import { loadIdentity } from "../../src/federation/identity.ts";
import * as activities from "../../src/federation/objects/activities.ts";
import { currentActor } from "../../src/federation/objects/actor.ts";
import * as answers from "../../src/federation/objects/answers.ts";
import * as interactions from "../../src/federation/objects/interactions.ts";
import { featuredResponse } from "../../src/federation/routes/featured.ts";
import { authorizationResponse, collectionResponse } from "../../src/federation/routes/interactions.ts";
import { outboxResponse } from "../../src/federation/routes/outbox.ts";
import { postResponse } from "../../src/federation/routes/posts.ts";
import { serialize } from "../../src/federation/vocabulary.ts";
import { ledgerPost, person, RENDERING, storedReply } from "./support/rows.ts";
import { storedBlog } from "./support/stored.ts";

const ANN = "https://one.example/ann";
const [POST, NOTE, GONE] = ["a", "note", "gone"].map((name) => `/ap/posts/${name}`);

async function loader(url) {
  assert.ok(preloadedContexts[url], `${url} would have to be fetched`);
  return { contextUrl: null, documentUrl: url, document: preloadedContexts[url] };
}

/** Each value with the way to it. Compaction unwraps lists of one and shortens Public, so neither counts. */
function statementsOf(value, path = "") {
  if (Array.isArray(value)) return value.flatMap((item) => statementsOf(item, path));
  if (typeof value !== "object") return [`${path} ${String(value).replace(/^.*[#:]Public$/, "Public")}`];
  return Object.entries(value).flatMap(([key, inner]) =>
    key === "@context" ? [] : statementsOf(inner, `${path}.${key}`),
  );
}

/** The paths of what is gone once Fedify's classes have read a document and written it again. */
async function lostIn(json) {
  const options = { contextLoader: loader, documentLoader: loader };
  const read = await VocabularyObject.fromJsonLd(structuredClone(json), options);
  const written = await read.toJsonLd({ ...options, format: "compact", context: json["@context"] });
  const kept = new Set(statementsOf(written));
  return statementsOf(json)
    .filter((one) => !kept.has(one))
    .map((one) => one.split(" ")[0]);
}

test("every kind of outgoing document is read back whole by @fedify/vocab", async (t) => {
  const { store, config } = await storedBlog(t);
  const identity = await loadIdentity(config, store);
  const { origin } = identity;
  const account = { actor: ANN, handle: "@ann@one.example", url: ANN, inbox: `${ANN}/inbox` };
  const hashtags = [{ name: "#tea", href: `${origin}/tags/tea/` }];
  const images = [{ url: `${origin}/pot.png`, mediaType: "image/png", name: "A pot" }];
  const article = {
    ...RENDERING,
    type: "Article",
    name: "Tea",
    summary: "On tea",
    sensitive: false,
    hashtags,
  };
  await store.ledger.save(ledgerPost(POST, { updated: 5000 }), article);
  await store.ledger.save(
    ledgerPost(NOTE),
    { ...RENDERING, images },
    { inReplyTo: `${ANN}/1`, mentions: [account] },
  );
  await store.ledger.save(ledgerPost(GONE, { deletedAt: 9000 }), RENDERING);
  const [post, note, gone] = await Promise.all([POST, NOTE, GONE].map(store.ledger.find));
  await store.people.save(person(ANN));
  await store.replies.save(storedReply({ id: `${ANN}/2`, actor: ANN, post: POST }));
  const quote = {
    id: `${ANN}/3`,
    actor: ANN,
    post: POST,
    url: ANN,
    audience: "public",
    token: "t",
    receivedAt: 1,
    revokedAt: null,
  };
  await store.quotes.save(quote);
  await store.settings.set("pins", [POST]);
  await store.settings.set("movedTo", ANN);
  const picture = { path: "/me.png", mediaType: "image/png" };
  const actor = await currentActor(identity, store, {
    ...{ name: "Tea", summary: "<p>On tea</p>", avatar: picture, header: picture, alsoKnownAs: [ANN] },
    fields: [{ name: "Blog", value: "Here" }],
  });
  const follow = { actor: ANN, followId: `${ANN}#follow` };
  const request = { id: `${ANN}#ask`, actor: ANN, object: origin + POST, instrument: quote.id };
  const feature = { collection: `${ANN}/list`, token: "t" };
  const answered = storedReply({ id: `${ANN}/2`, actor: ANN, post: POST });
  const answer = storedReply({ id: `${origin}/ap/answers/1`, parent: answered.id });
  answer.content.written = { text: "tea", to: account };
  const made = {
    createActivity: [post, note].map((one) => activities.createActivity(origin, one)),
    updateActivity: [activities.updateActivity(origin, post)],
    deleteActivity: [activities.deleteActivity(origin, gone)],
    profileActivity: [activities.profileActivity(origin, actor)],
    pinActivity: ["Add", "Remove"].map((type) => activities.pinActivity(origin, type, post)),
    moveActivity: [activities.moveActivity(origin, ANN)],
    acceptActivity: [activities.acceptActivity(origin, follow)],
    rejectActivity: [activities.rejectActivity(origin, follow)],
    quoteAnswerActivity: [quote, undefined].map((one) =>
      interactions.quoteAnswerActivity(origin, request, one),
    ),
    revokeQuoteActivity: [interactions.revokeQuoteActivity(origin, quote)],
    featureAnswerActivity: [feature, undefined].map((one) =>
      interactions.featureAnswerActivity(origin, request, one),
    ),
    revokeFeatureActivity: [interactions.revokeFeatureActivity(origin, feature)],
    answerActivity: [
      answer,
      {
        ...answer,
        audience: "unlisted",
        content: { ...answer.content, updated: 9000, warning: "Tea", language: "en" },
      },
    ].map((one) => answers.answerActivity(origin, one)),
    deleteAnswerActivity: [answers.deleteAnswerActivity(origin, answer)],
    likeActivity: [answers.likeActivity(origin, answered)],
    unlikeActivity: [answers.unlikeActivity(origin, answered, `${origin}/ap/actor#like`)],
    noticeActivity: [answers.noticeActivity(origin, account, "<p>Tea</p>", 1000)],
  };
  const makers = Object.keys({ ...activities, ...interactions, ...answers }).filter((name) =>
    name.endsWith("Activity"),
  );
  assert.deepEqual(Object.keys(made).sort(), makers.sort(), "a new activity belongs in this test");

  const services = { identity, store };
  const watcher = { freshBuildIndex: async () => {} };
  const served = await Promise.all([
    ...[POST, NOTE, GONE].map((path) => postResponse(path, services, watcher)),
    ...[null, "1"].map((page) => outboxResponse(origin, store.ledger, page)),
    ...["replies", "replies?page=1", "likes", "shares"].map((name) =>
      collectionResponse(new URL(`${origin}${POST}/${name}`), services, watcher),
    ),
    featuredResponse(services),
    authorizationResponse("t", services),
  ]);
  const documents = [
    ...[actor, ...Object.values(made).flat()].map((one) => JSON.parse(serialize(one))),
    ...(await Promise.all(served.map((response) => response.json()))),
  ];
  for (const json of documents) {
    // Two of Mastodon's terms that Fedify has no property for.
    const expected = { Person: "", Update: json.object?.type === "Person" ? ".object" : undefined }[
      json.type
    ];
    const unknown = expected === undefined ? [] : [`${expected}.webfinger`, `${expected}.attributionDomains`];
    assert.deepEqual(await lostIn(json), unknown, `${json.type} ${json.id}`);
  }

  const misspelt = serialize(made.createActivity[1])
    .replace("inReplyTo", "inReplyto")
    .replace('"mediaType"', '"mediatype"');
  assert.deepEqual(await lostIn(JSON.parse(misspelt)), [".object.inReplyto", ".object.attachment.mediatype"]);
});
