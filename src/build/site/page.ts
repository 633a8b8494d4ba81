import type { Context, Html } from "../../theme.ts";
import type { Owner } from "../output/output.ts";
import type { Entry } from "./entry.ts";

/** A page before the theme has laid it out. */
export type Page = {
  path: string;
  language: string;
  owner: Owner;
  /** None on the home page. */
  title?: string;
  description?: string;
  /** The post or page that it shows. */
  entry?: Entry;
  /** The ActivityPub object that it shows. */
  objectPath?: string;
  /** Itself in every language that it has, its own included. */
  versions?: { language: string; path: string }[];
  /** A list's own feeds are in this folder. */
  feeds?: { path: string; title: string };
  /** Names from `src/browser`. */
  scripts?: string[];
  /** Keeps it out of search engines and the sitemap. */
  unlisted?: boolean;
  /** The same, for a page that is still shared by its link. */
  noindex?: boolean;
  /** Where it was first published, if that is not here. */
  canonical?: string;
  /** Left out if the author has put something at its path. */
  givesWay?: boolean;
  /** It hands its props to `render` and does nothing else, so that they can be hashed. */
  body(context: Context): Html;
};

export type SitemapPage = { path: string; modified?: string };
