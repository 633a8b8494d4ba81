// The theme API, imported as "postrider/theme". Everything exported here is promised to users.
import type { html } from "hono/html";

export { html, raw } from "hono/html";

/** Markup. Text put into an `html` template is escaped; markup is not. */
export type Html = ReturnType<typeof html>;

export type Link = { label: string; url: string };

export type Site = {
  title: string;
  description: string;
  language: string;
  author?: { name: string; url?: string };
  menu: Link[];
  /** The fediverse account, with a leading @. */
  handle: string;
};

export type Tag = { name: string; url: string; count: number };

/** A post or a page. */
export type Post = {
  title: string;
  description: string;
  url: string;
  language: string;
  /** RFC 3339, in the site's time zone. */
  date?: string;
  updated?: string;
  authors: string[];
  tags: Tag[];
  draft: boolean;
  content: Html;
  /** Front matter that Postrider does not know. */
  extra: Record<string, unknown>;
};

export type Pagination = { number: number; total: number; newer?: string; older?: string };

export type Context = {
  site: Site;
  /** The URL of a path on the site: `url("/archive/")`. */
  url(path: string): string;
  /** The URL of one of the theme's files. */
  asset(name: string): string;
  formatDate(date: string, options?: Intl.DateTimeFormatOptions): string;
};

type Template<Props> = (props: Props, context: Context) => Html;

export type Templates = {
  /** The whole document. `head` holds the title, and the links that feed readers and the fediverse need. */
  layout: Template<{ head: Html; body: Html; language: string; url: string }>;
  index: Template<{ posts: Post[]; pagination: Pagination; intro?: Html }>;
  post: Template<{ post: Post; newer?: Post; older?: Post }>;
  page: Template<{ page: Post }>;
  tags: Template<{ tags: Tag[] }>;
  tag: Template<{ tag: Tag; posts: Post[]; pagination: Pagination }>;
  archive: Template<{ posts: Post[] }>;
  notFound: Template<object>;
};

export type Theme = {
  templates: Templates;
  /** The folder in which `asset` finds files. */
  assets: URL;
};
