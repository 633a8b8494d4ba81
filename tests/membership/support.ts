import { openStore } from "../../src/federation/store/store.ts";
import { TOKEN } from "../moderation/support.ts";
import { databaseOf } from "../support/postgres.ts";
import { waitFor } from "../support/wait.ts";

export const threadOf = async (blog, id, query = "") => (await blog.request(`${id}/thread${query}`)).body;

export const storeOf = async (t, blog) => {
  const store = await openStore(`${blog.root}/data`, databaseOf(blog.root));
  t.after(() => store.close());
  return store;
};

/** Lets the author's server give a post when it is asked for it. */
export function hosted(actor, note) {
  actor.documents.set(note.id, { "@context": "https://www.w3.org/ns/activitystreams", ...note });
  return note;
}

export const queueDrained = (store) =>
  waitFor("the queue to drain", async () => (await store.history.unreached()).length === 0);

/** Logs in to /admin, and gives what a browser without scripts can do there. */
export async function adminOf(blog) {
  const submit = (path, fields, cookie = "") =>
    blog.request(`/admin${path}`, {
      method: "POST",
      body: String(new URLSearchParams(fields)),
      headers: { cookie, origin: blog.origin, "content-type": "application/x-www-form-urlencoded" },
    });
  const cookie = (await submit("/login", { token: TOKEN })).headers["set-cookie"][0].split(";")[0];
  const get = async (path) => (await blog.request(`/admin${path}`, { headers: { cookie } })).body;
  const [, key] = /name="key" value="([^"]+)"/.exec(await get("/blocks"));
  return { get, post: (path, fields) => submit(path, { key, ...fields }, cookie) };
}
