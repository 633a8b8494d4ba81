import type { Feed } from "./model.ts";

export function jsonFeed(feed: Feed, self: string): string {
  return JSON.stringify({
    version: "https://jsonfeed.org/version/1.1",
    title: feed.title,
    description: feed.description || undefined,
    home_page_url: feed.url,
    feed_url: self,
    language: feed.language,
    authors: [{ name: feed.author }],
    items: feed.items.map((item) => ({
      id: item.id,
      url: item.url,
      title: item.title || undefined,
      summary: item.summary || undefined,
      content_html: item.html,
      date_published: item.published,
      date_modified: item.published && item.updated,
      language: item.language,
      authors: item.authors.length > 0 ? item.authors.map((name) => ({ name })) : undefined,
      tags: item.tags.length > 0 ? item.tags : undefined,
    })),
  });
}
