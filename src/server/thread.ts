import { Hono, type MiddlewareHandler } from "hono";
import { publicConversations } from "../federation/conversation/public.ts";
import type { Services } from "../federation/services.ts";
import { MEDIA_PATH, SILENCE } from "../manifest/conversation.ts";
import { THREAD_SUFFIX } from "../manifest/ids.ts";
import { renderThread } from "../thread/thread.ts";

/** A post's conversation as it is now, for the script on its page, which may be on another host. */
export function createThreadApp({ identity, store }: Services, keep: MiddlewareHandler): Hono {
  const { config, origin } = identity;
  return new Hono().get(`/ap/posts/:token${THREAD_SUFFIX}`, keep, async (c) => {
    c.header("Access-Control-Allow-Origin", "*");
    c.header("Cache-Control", "no-cache");
    const objectPath = `/ap/posts/${c.req.param("token")}`;
    const post = await store.ledger.holderOf(objectPath);
    // The script then leaves the page as it was built.
    if (!post) return c.body(null, 204);

    const conversation = (await publicConversations(store, identity, objectPath)).get(objectPath) ?? SILENCE;
    const html = await renderThread(conversation, {
      config,
      language: post.rendering.language,
      urlOf: ({ file }) => origin + MEDIA_PATH + file,
    });
    // As text, so that opening this address shows nothing of strangers' markup on our origin.
    return c.text(String(html), 200, { "X-Content-Type-Options": "nosniff" });
  });
}
