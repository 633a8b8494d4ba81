// The theme API, imported as "postrider/theme". Everything exported here is promised to users.
import type { html } from "hono/html";
import type { Word } from "./common/word-names.ts";

export { html, raw } from "hono/html";
export type { Word };

/** Markup. Text put into an `html` template is escaped; markup is not. */
export type Html = ReturnType<typeof html>;

export type Link = { label: string; url: string };

export type Author = {
  name: string;
  /** The author's page on this site, if there is one. */
  url?: string;
  website?: string;
  bio?: string;
};

export type Site = {
  title: string;
  description: string;
  /** The home page in the language of the page at hand. */
  url: string;
  /** The Atom feed in that language. */
  feed: string;
  author: Author;
  avatar?: string;
  menu: Link[];
  /** The fediverse account, with a leading @. */
  handle: string;
  /** A button that takes readers to their own server to follow it. */
  follow: Html;
};

export type Tag = { name: string; url: string; feed: string; count: number };

export type Heading = { depth: number; id: string; text: string };

/** The same page in another language. `label` is that language's name for itself. */
export type Translation = Link & { language: string };

export type SeriesPart = Link & { part: number };

export type Series = { name: string; url: string; parts: SeriesPart[] };

/** A post or a page. */
export type Post = {
  /** For a note, its opening words. */
  title: string;
  /** A short post with no title of its own. */
  isNote: boolean;
  /** The address of what a note answers. */
  inReplyTo?: string;
  pinned: boolean;
  description: string;
  url: string;
  language: string;
  direction: "ltr" | "rtl";
  /** RFC 3339, in the site's time zone. */
  date?: string;
  updated?: string;
  /** Empty when the post names none, and so is the site author's. */
  authors: Author[];
  tags: Tag[];
  draft: boolean;
  content: Html;
  /** What a list shows: the opening, or all of it. Its ids are unique among the posts of a page. */
  excerpt: Html;
  /** Whether the post goes on past its excerpt. */
  hasMore: boolean;
  /** The table of contents. Empty when the post should show none. */
  headings: Heading[];
  readingMinutes: number;
  license?: { label: string; url?: string };
  series?: Series & { part: number; previous?: SeriesPart; next?: SeriesPart };
  translations: Translation[];
  /** The URL of the front matter's `image`. */
  image?: string;
  /** The listed posts and pages that link to it, newest first. */
  backlinks?: Link[];
  /** Front matter that Postrider does not know. */
  extra: Record<string, unknown>;
};

export type Pagination = { number: number; total: number; newer?: string; older?: string };

type List = { posts: Post[]; pagination: Pagination };

/** Each template's name, and what it is given. */
export type Props = {
  /** The whole document. `head` holds the title, the styles and scripts, and all that machines read. */
  layout: { head: Html; body: Html };
  header: object;
  footer: object;
  index: List & { intro?: Html; translations: Translation[] };
  /** `comments` holds the replies, counts and Reply button, unless they are turned off. */
  post: { post: Post; newer?: Post; older?: Post; comments?: Html };
  /** A page has `comments` only if some were archived with it. */
  page: { page: Post; comments?: Html };
  /** One post in a list. */
  postCard: { post: Post };
  /** Date, authors and reading time. */
  byline: { post: Post };
  pagination: { pagination: Pagination };
  tags: { tags: Tag[] };
  tag: List & { tag: Tag };
  notes: List;
  /** A folder that the config names in `sections`. Without this template it is shown by `tag`. */
  section: List & { section: Tag; intro?: Html };
  author: List & { author: Author };
  /** `posts` are in the order of `series.parts`. */
  series: { series: Series; posts: Post[] };
  archive: { posts: Post[] };
  /** `form` is the search box and the place for its results. */
  search: { form: Html };
  notFound: object;
};

// biome-ignore lint/suspicious/noExplicitAny: only the blog knows the shape of its files.
export type Data = Record<string, any>;

export type Context = {
  site: Site;
  /** The page at hand. */
  page: { url: string; language: string; direction: "ltr" | "rtl" };
  /** The URL of a path on the site: `url("/archive/")`. */
  url(path: string): string;
  /** The URL of a file in the theme's folder, with a hash in its name. */
  asset(name: string): string;
  /** In the page's language and the site's time zone. */
  formatDate(date: string, options?: Intl.DateTimeFormatOptions): string;
  /** A word or phrase in the page's language: `word("readingTime", { minutes: 4 })`. */
  word(name: Word, values?: Record<string, string | number>): string;
  /** The listed posts, and the notes, in every language and newest first. */
  posts: Post[];
  notes: Post[];
  tags: Tag[];
  /** The files that the config names in `data`, by their names there. */
  data: Data;
  /** Renders markdown as a post's is. A single paragraph comes without its `<p>`. */
  markdown(text: string): Html;
  /** A picture of the site, with its size and resized copies. */
  image(src: string, options?: { width?: number; alt?: string }): Html;
  /** Another template, or the user's replacement for it. */
  render<Name extends keyof Props>(name: Name, props: Props[Name]): Html;
};

/** `inherited` gives what the extended theme makes of the same props, or of others. */
export type Template<Name extends keyof Props> = (
  props: Props[Name],
  context: Context,
  inherited: (props?: Props[Name]) => Html,
) => Html;

export type Templates = { [Name in Exclude<keyof Props, "section">]: Template<Name> } & {
  section?: Template<"section">;
};

/** A post is rendered before any list of posts exists, so a component has less to go on than a template. */
export type ComponentContext = Pick<
  Context,
  "page" | "url" | "formatDate" | "word" | "data" | "markdown" | "image"
> & { site: Pick<Site, "title" | "description" | "url"> };

/** `children` is the call's content as markup, and `source` the same as it was written. A plain string is text. */
export type Component = (
  call: { attributes: Record<string, string>; children: Html; source: string },
  context: ComponentContext,
) => Html | string;

/** A page that the config's `pages` makes. */
export type MadePage = { path: string; title: string; description?: string; body: Html };

export type Theme = {
  /** Whatever this theme leaves out comes from there. "default" unless given; `false` inherits nothing. */
  extends?: "default" | "plain" | Theme | false;
  templates?: Partial<Templates>;
  /** Where `styles` and `asset` find files. By default the theme's own folder, or the blog's `themes/`. */
  folder?: URL;
  /** CSS files, added after the inherited ones. */
  styles?: string[];
  /** CSS variables: `{ "--accent": "teal" }`. */
  variables?: Record<string, string>;
};
