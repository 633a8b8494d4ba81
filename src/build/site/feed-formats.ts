export const FEED_FORMATS = [
  { name: "Atom", file: "feed.xml", type: "application/atom+xml" },
  { name: "RSS", file: "rss.xml", type: "application/rss+xml" },
  { name: "JSON Feed", file: "feed.json", type: "application/feed+json" },
] as const;
