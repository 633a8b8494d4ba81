// What a reader of a foreign platform hands to the one writer.
import type { ArchivedComment } from "../build/content/archived-comments.ts";
import type { FrontMatter } from "../build/content/front-matter.ts";
import type { UserConfig } from "../config/schema.ts";

/** In the old blog. `file` is an absolute path. */
export type Place = { file: string; line: number };

/** Tells the user of something that did not come over as it was. Nothing may be dropped without it. */
export type Report = (at: Place, cause: string, fix: string) => void;

export type ImportedFront = Omit<FrontMatter, "date" | "updated" | "announce" | "slug"> & {
  /** Instants. They are written in the zone of the settings. */
  date?: number;
  updated?: number;
};

export type ImportedDocument = {
  from: Place;
  /** Under `content/`: `posts/2024-09-04-tea.md`, `posts/tea/index.fr.md`, `about.md`, `index.md`. */
  file: string;
  /**
   * Whatever is public needs its `path`, without the path that the site's URL ends in. A post needs the
   * `feedId` that its old feed gave it.
   */
  front: ImportedFront;
  /** Keys of the old front matter that mean nothing to us. They are kept, for the theme. */
  extra?: Record<string, unknown>;
  body: string;
  /** From an export: the post as it stands there, to compare the page with. Without it, the file at `from` is read. */
  originalHtml?: string;
  /** Parents first. */
  comments?: ArchivedComment[];
};

export type ImportedFile = {
  from: Place;
  /** Under the blog's folder, in `public/` or `content/`. */
  file: string;
  /** `fetch` is called only if the file is missing and the run is not dry. What it throws is reported. */
  source: { copyOf: string } | { data: Uint8Array } | { fetch(): Promise<Uint8Array> };
};

export type ImportedSettings = Pick<
  UserConfig,
  | "title"
  | "description"
  | "url"
  | "language"
  | "timezone"
  | "author"
  | "authors"
  | "permalink"
  | "postsPerPage"
  | "sections"
  | "frontMatter"
> & { markdown?: Omit<NonNullable<UserConfig["markdown"]>, `${string}Plugins`> };

export type ImportedSite = {
  settings: ImportedSettings;
  /** The `directiveName` of each component that the documents call. The config gets a plain one for each. */
  components?: string[];
  documents: ImportedDocument[];
  files: ImportedFile[];
  /** Old and new paths of feeds, tags and other lists. The new one must exist once the blog is built. */
  redirects: [from: string, to: string][];
};

export type ReadOptions = {
  /** An absolute path that exists. */
  source: string;
  report: Report;
  /** From `--url`: the old blog's address, which wins over what the source says. */
  url?: string;
  /** From `--timezone`, which wins too. */
  timezone?: string;
  /** From `--uploads`: the absolute path of a copy of WordPress's `wp-content/uploads`. */
  uploads?: string;
  /** From `--download`: whether media may be fetched. */
  download: boolean;
};

/** Throws a `UserError` if the source cannot be read at all. It writes nothing. */
export type Reader = (options: ReadOptions) => Promise<ImportedSite>;
