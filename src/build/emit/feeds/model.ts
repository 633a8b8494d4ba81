/** A feed in no format yet. URLs are absolute, and dates RFC 3339. */
export type Feed = {
  title: string;
  description: string;
  language: string;
  /** The page that lists the same posts. */
  url: string;
  author: string;
  updated: string;
  items: FeedItem[];
};

export type FeedItem = {
  id: string;
  url: string;
  title: string;
  summary: string;
  html: string;
  language: string;
  published?: string;
  updated: string;
  authors: string[];
  tags: string[];
  rights?: string;
};
