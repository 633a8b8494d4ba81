import { Hono } from "hono";
import { etag } from "hono/etag";
import { publicConversations } from "../federation/conversation/public.ts";
import type { Services } from "../federation/inbox/services.ts";
import { MEDIA_PATH, SILENCE } from "../manifest/conversation.ts";
import { THREAD_SUFFIX } from "../manifest/ids.ts";
import { renderThread } from "../thread/thread.ts";

const MAX_REMEMBERED = 200;

/** A post's conversation as it is now, for the script on its page, which may be on another host. */
export function createThreadApp({ identity, store }: Services): Hono {
  const { config, origin } = identity;
  // Every reader of a page asks, so a thread is rendered once for each change.
  const remembered = new Map<string, { stamp: string; html: string }>();

  return new Hono().get(`/ap/posts/:token${THREAD_SUFFIX}`, etag(), async (c) => {
    c.header("Access-Control-Allow-Origin", "*");
    c.header("Cache-Control", "no-cache");
    const objectPath = `/ap/posts/${c.req.param("token")}`;
    const post = await store.ledger.find(objectPath);
    // The script then leaves the page as it was built.
    if (!post || post.deletedAt !== null) return c.body(null, 204);

    const stamp = `${await store.settings.get("conversationStamp")} ${await store.settings.get("revision")}`;
    let known = remembered.get(objectPath);
    if (known?.stamp !== stamp) {
      const conversation =
        (await publicConversations(store, identity, objectPath)).get(objectPath) ?? SILENCE;
      const options = {
        config,
        language: post.rendering.language,
        urlOf: ({ file }: { file: string }) => origin + MEDIA_PATH + file,
      };
      known = { stamp, html: String(await renderThread(conversation, options)) };
      if (remembered.size >= MAX_REMEMBERED) remembered.clear();
      remembered.set(objectPath, known);
    }
    // As text, so that opening this address shows nothing of strangers' markup on our origin.
    return c.text(known.html, 200, { "X-Content-Type-Options": "nosniff" });
  });
}
