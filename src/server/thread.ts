import { Hono, type MiddlewareHandler } from "hono";
import { LRUCache } from "lru-cache";
import { baseOf } from "../common/paths.ts";
import { sanitizeRemoteHtml } from "../common/remote-html.ts";
import type { Placed } from "../federation/conversation/layout.ts";
import { present, publicThread } from "../federation/conversation/public.ts";
import type { Services } from "../federation/services.ts";
import type { RenderedPost } from "../federation/store/ledger.ts";
import { giveWay } from "../federation/turns.ts";
import { MEDIA_PATH } from "../manifest/conversation.ts";
import { THREAD_SUFFIX } from "../manifest/ids.ts";
import { pathOfReplies } from "../thread/pages.ts";
import type { RenderedReplies } from "../thread/thread.ts";
import { renderReplies, renderThread } from "../thread/thread.ts";

const MAX_KEPT_PAGES = 40;

/** A post's conversation as it is now, for the script on its page, which may be on another host. */
export function createThreadApp({ identity, store }: Services, keep: MiddlewareHandler): Hono {
  const { config, origin } = identity;
  /** A like changes only the numbers, so a page of replies is kept for as long as the layout is the same. */
  const pages = new LRUCache<string, { places: WeakRef<Placed[]>; rendered: Promise<RenderedReplies> }>({
    max: MAX_KEPT_PAGES,
  });

  async function render(places: readonly Placed[], language: string): Promise<RenderedReplies> {
    const replies = await present(places, store, identity);
    const cleaned = new Map<string, string>();
    for (const { html } of replies) {
      cleaned.set(html, sanitizeRemoteHtml(html));
      await giveWay();
    }
    return renderReplies(replies, {
      config,
      language,
      urlOf: ({ file }) => origin + MEDIA_PATH + file,
      clean: (html) => cleaned.get(html) ?? "",
    });
  }

  function repliesOn(page: number, places: Placed[], post: RenderedPost): Promise<RenderedReplies> {
    const key = `${post.objectPath} ${page}`;
    const known = pages.get(key);
    if (known?.places.deref() === places) return known.rendered;
    const rendered = render(
      places.filter((place) => place.page === page),
      post.rendering.language,
    );
    pages.set(key, { places: new WeakRef(places), rendered });
    rendered.catch(() => pages.delete(key));
    return rendered;
  }

  return new Hono().get(`/ap/posts/:token${THREAD_SUFFIX}`, keep, async (c) => {
    c.header("Access-Control-Allow-Origin", "*");
    c.header("Cache-Control", "no-cache");
    const objectPath = `/ap/posts/${c.req.param("token")}`;
    const post = await store.ledger.holderOf(objectPath);
    // The script then leaves the page as it was built.
    if (!post) return c.body(null, 204);
    const { places, counts } = await publicThread(store, identity, objectPath);
    const last = places.reduce((most, { page }) => Math.max(most, page), 1);
    const page = Number(c.req.query("page") ?? 1);
    if (!Number.isInteger(page) || page < 1) return c.text("Pages are numbered from 1.", 400);
    const next =
      page < last
        ? { page: page + 1, href: baseOf(config.url) + pathOfReplies(post.path, page + 1) }
        : undefined;
    const replies = await repliesOn(Math.min(page, last + 1), places, post);
    const html = await renderThread({ ...counts, next }, replies, {
      config,
      language: post.rendering.language,
    });
    // As text, so that opening this address shows nothing of strangers' markup on our origin.
    return c.text(String(html), 200, { "X-Content-Type-Options": "nosniff" });
  });
}
