import assert from "node:assert/strict";
import { test } from "node:test";
import { prefersActivityPub } from "../../src/server/negotiate.ts";
import { AS_SEARCH, AS_SERVER } from "../support/peer/client.ts";

test("servers get the object", () => {
  for (const accept of [
    AS_SERVER.accept,
    AS_SEARCH.accept,
    'application/ld+json; profile="https://www.w3.org/ns/activitystreams"',
    "Application/Activity+JSON",
    "text/html, application/activity+json",
    "application/activity+json;q=0.5, text/html;q=0.4, */*",
  ]) {
    assert.equal(prefersActivityPub(accept), true, accept);
  }
});

test("browsers, crawlers and anyone who ranks HTML higher get the page", () => {
  for (const accept of [
    undefined,
    "",
    "*/*",
    "application/*",
    "application/json",
    "text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,*/*;q=0.8",
    "text/html, application/activity+json;q=0.9",
    "application/activity+json;q=0.5, */*",
    "application/activity+json;q=0",
    'text/html;note="a, application/activity+json"',
  ]) {
    assert.equal(prefersActivityPub(accept), false, accept);
  }
});
