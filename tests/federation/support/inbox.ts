import { publicConversations } from "../../../src/federation/conversation/public.ts";
import { listReplies } from "../../../src/federation/conversation/review.ts";
import { openStore } from "../../../src/federation/store/store.ts";
import { SILENCE } from "../../../src/manifest/conversation.ts";
import { post, startBlog } from "../../support/live-blog.ts";
import { databaseOf } from "../../support/postgres.ts";
import { waitFor } from "../../support/wait.ts";
import { configWith } from "./stored.ts";

/** A running blog with `count` posts, and a second connection to its database, as a command has. */
export async function startInbox(t, count, federation = {}) {
  const files = Array.from({ length: count }, (_, n) => [
    `content/posts/p${n}.md`,
    post(`P${n}`, { date: "2020-01-01" }),
  ]);
  const blog = await startBlog(t, { files: Object.fromEntries(files), config: { federation } });
  const store = await openStore(`${blog.root}/data`, databaseOf(blog.root));
  t.after(() => store.close());
  await waitFor("the posts in the ledger", async () => (await store.ledger.count()) === count);
  const unused = (await store.ledger.all()).map(({ objectPath }) => blog.origin + objectPath);
  const identity = { config: configWith(federation, { url: blog.origin }), origin: blog.origin };
  return {
    blog,
    store,
    identity,
    /** The id of a post that no test has used. */
    nextPost: () => unused.pop(),
    async shown(postId) {
      const { pathname } = new URL(postId);
      return (await publicConversations(store, identity, pathname)).get(pathname) ?? SILENCE;
    },
    /** A reply as the author sees it. */
    kept: async (id) => (await listReplies(store, identity.config, { id })).replies[0],
  };
}
