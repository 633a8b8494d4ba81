// How another server reads the blog. Every request goes to the blog's loopback port, whatever its origin.
import assert from "node:assert/strict";
import { checkActor, idOf, listOf, readDocument } from "./rules.ts";

export const AS_SERVER = { accept: "application/activity+json, application/ld+json" };

/** What Mastodon sends for a URL that was pasted into its search box. */
export const AS_SEARCH = {
  accept:
    'application/activity+json, application/ld+json; profile="https://www.w3.org/ns/activitystreams", text/html;q=0.1',
};

export async function fetchDocument(blog, id) {
  const response = await blog.request(id, { headers: AS_SERVER });
  assert.equal(response.status, 200, `${id} answered ${response.status}`);
  const document = readDocument(response);
  assert.equal(document.id, id, "a document's id must be the URL that it was fetched from");
  return document;
}

/** Fetches an actor, and makes the WebFinger round trip that confirms its handle. */
export async function fetchActor(blog, id) {
  const actor = await fetchDocument(blog, id);
  checkActor(actor);
  const subject = `acct:${actor.preferredUsername}@${new URL(id).host}`;
  const response = await blog.request(`/.well-known/webfinger?resource=${subject}`);
  assert.equal(response.status, 200, `WebFinger answered ${response.status}`);
  assert.match(response.headers["content-type"], /^application\/(jrd\+)?json/);
  const finger = JSON.parse(response.body);
  if (finger.subject !== subject) {
    // One change of subject is allowed, if the handle's own host agrees.
    assert.ok(blog.site, `WebFinger gave ${finger.subject} for ${subject}`);
    const { links } = JSON.parse(
      (await blog.site.request(`/.well-known/webfinger?resource=${finger.subject}`)).body,
    );
    assert.equal(links.find((link) => link.rel === "self").href, id);
  }
  const self = finger.links.find((link) => link.rel === "self");
  assert.deepEqual([self.type, self.href], ["application/activity+json", id]);
  return actor;
}

/** Walks every page of a collection. */
export async function fetchCollection(blog, id) {
  const collection = await fetchDocument(blog, id);
  const pages = [];
  for (let next = collection.first; next; next = pages.at(-1).next) {
    pages.push(await fetchDocument(blog, idOf(next)));
  }
  const items = [collection, ...pages].flatMap((page) => listOf(page.orderedItems));
  return { totalItems: collection.totalItems, pages, items };
}
