// What the reader of a folder of markdown needs to know of the generator that built it.
import type { SplitFile } from "../../build/content/front-matter-block.ts";
import type { SourceFile } from "../../build/content/scan.ts";
import type { Call } from "../component-call.ts";
import type { Address } from "../liquid/links.ts";
import type { Page } from "../liquid/page.ts";
import type { ImportedSettings, ImportedSite } from "../model.ts";

export type { Page };
export type Redirects = ImportedSite["redirects"];

/** A text whose front matter is read, but which has no place yet. */
export type Entry = Omit<Page, "kind" | "slug" | "url">;

/** A file or page that a link may mean. `servedAt` is where the old site put a file that is linked to. */
export type Target = { name: string; servedAt?: string } | { path: string };

export type BodyTools = {
  /** The new address of a page or a file. A file comes along because of this call. */
  addressOf(target: Target): string | undefined;
  /** The same for an address as the old page wrote it. */
  link(href: string): string;
  /** Gives each address in markdown that holds no code to `link`. */
  relink(prose: string): string;
  /** Puts a file that the conversion made beside the page, and gives its address. */
  attach(ending: string, bytes: Uint8Array): string;
  /** Writes the call, and has the config define its component. */
  call(call: Call, written: string): string;
  /** Reports at the first line of the old file that holds `written`. */
  report(written: string, cause: string, fix: string): void;
};

export type Site = {
  settings: ImportedSettings & { timezone: string; language: string };
  address: Address;
  /** Everything that may come along, named from one folder. */
  files: SourceFile[];
  /** The front matter keys for each of ours. The first that has a value counts, but tags add up. */
  keys: Record<"date" | "updated" | "description" | "image" | "tags", string[]>;
  tagSeparator?: RegExp;
  /** Whether a file is a post or a page. Such a file is never copied. */
  isText(file: SourceFile): boolean;
  /** Front matter and body. Nothing leaves the text out. */
  split(file: SourceFile): SplitFile | undefined;
  /** It may add to `entry.front`. */
  place(entry: Entry): Pick<Page, "kind" | "slug" | "url" | "group">;
  /** Where the old site published a file, whether or not anything linked to it. */
  servedAt?(name: string): string | undefined;
  /** Whether a file that did not come along is worth naming. */
  isContent?(name: string): boolean;
  /** A folder whose files are published beside the page, and only when it is. */
  assetFolder?(page: Page): string | undefined;
  /** What a link's path may mean, before it is tried as a path from the page's file. */
  targets(path: string, page: Page): Target[];
  /** Gives a function that converts a page's text, links included. */
  converter(pages: readonly Page[]): (page: Page, tools: BodyTools) => string;
  /** What the old page showed, if its format is one that the comparison cannot read. */
  originalHtml?(page: Page): string | undefined;
  /** Old lists and feeds. `posts` are those that the new blog lists. */
  redirects?(posts: readonly Page[]): Redirects;
};
