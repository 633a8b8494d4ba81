import assert from "node:assert/strict";
import { test } from "node:test";
import { addFollower } from "../../src/federation/followers.ts";
import { loadIdentity } from "../../src/federation/identity.ts";
import { configWith, follower, storedBlog } from "../federation/support/stored.ts";

test("only a public follower of a public address fixes the name", async (t) => {
  const { store } = await storedBlog(t);
  const at = (url) => loadIdentity(configWith({}, { url }), store);
  const follows = async (url, home) => {
    const identity = await at(url);
    await store.transaction((records) => addFollower(records, identity, follower(home, "alice")));
  };
  await follows("http://localhost:3000", "https://social.example");
  await follows("https://trial.example", "http://127.0.0.1");
  await follows("https://blog.example", "https://social.example");
  await assert.rejects(
    at("http://localhost:3000"),
    /followers know this blog as "blog" at https:\/\/blog\.example/,
  );
});
