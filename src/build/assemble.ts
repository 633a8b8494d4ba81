import { byPosition, type Diagnostic } from "../common/diagnostic.ts";
import type { Config } from "../config/schema.ts";
import { type Memory, NO_MEMORY } from "./cache/memory.ts";
import { readSnapshot, reportSharedKeys } from "./content/identity.ts";
import { accountFor, type LeftOut } from "./content/left-out.ts";
import { readContent } from "./content/read-content.ts";
import type { Excluded } from "./content/visibility/visibility.ts";
import { addManifest } from "./emit/fediverse/manifest.ts";
import { addProfile } from "./emit/fediverse/profile.ts";
import { addFeeds } from "./emit/feeds/feeds.ts";
import { addSitemap } from "./emit/feeds/sitemap.ts";
import { addHostFiles } from "./emit/hosting/host-files.ts";
import { createImages } from "./emit/images/images.ts";
import type { Job } from "./job.ts";
import { createOutput, type Output } from "./output/output.ts";
import { catalogOf } from "./site/catalog.ts";
import { commentsMaker } from "./site/comments.ts";
import { reportDeadLinks } from "./site/dead-links.ts";
import { type Entry, renderEntries } from "./site/entry.ts";
import { createLookups } from "./site/lookups.ts";
import { addPages } from "./site/pages.ts";
import { addRedirects } from "./site/redirects.ts";
import { removeUnusedFiles } from "./site/unused-files.ts";

export type AssembleOptions = {
  /** Takes in drafts and future posts, and leaves out the manifest. */
  drafts: boolean;
  /** Leaves out the search index, but not the search page. */
  skipSearchIndex?: boolean;
  /** Spares the hashes by which a page that need not be written is known. */
  staysInMemory?: boolean;
  /** From earlier builds of the same set-up, to redo only what changed. */
  memory?: Memory;
};

export type SiteReport = {
  counts: Record<"posts" | "pages" | "redirects" | "drafts" | "scheduled" | "files", number>;
  /** When the next scheduled post falls due. */
  nextDue: string | null;
  hasSnapshot: boolean;
  diagnostics: Diagnostic[];
  leftOut: LeftOut[];
};

export type Assembled = { site: Output; entries: Entry[]; excluded: Excluded[]; report: SiteReport };

/** Makes the whole site in memory, and goes on past errors so that all are reported together. */
export async function assemble(config: Config, job: Job, options: AssembleOptions): Promise<Assembled> {
  const { folders, lap } = job;
  const { drafts, memory = NO_MEMORY } = options;
  const now = Date.now();
  const diagnostics: Diagnostic[] = [];
  const content = readContent(folders, config, { drafts, now, memory }, diagnostics);
  reportSharedKeys(content.documents, diagnostics);
  const snapshot = readSnapshot(folders.snapshot, diagnostics);
  lap?.("reading");

  const images = createImages(content.assets, config, job, diagnostics);
  const lookups = createLookups(content, images.describe, folders);
  const entries = await renderEntries(
    content.documents,
    { config, memory, lookups, snapshot, job },
    diagnostics,
  );
  lap?.("rendering");
  const catalog = catalogOf(entries, config);

  const site = createOutput(diagnostics);
  await images.addTo(site, new Set(entries.flatMap(({ rendered }) => rendered.images)));
  lap?.("images");
  const profile = await addProfile(config, folders, site, diagnostics);
  const cards = config.socialCards
    ? await (await import("./emit/cards/cards.ts")).addCards(catalog, site, job)
    : new Map();
  lap?.("social cards");
  // A preview has no server behind it to ask for newer replies.
  const commentsOf = commentsMaker(config, folders.media, !drafts, site);
  const pages = await addPages(
    catalog,
    {
      root: folders.root,
      era: options.staysInMemory ? undefined : memory.era,
      cards,
      commentsOf,
      avatar: profile.avatar?.path,
    },
    site,
  );
  const unused = removeUnusedFiles({ assets: content.assets, entries }, config, folders, site);
  lap?.("pages");
  addFeeds(catalog, memory.era, site);
  addSitemap(pages, config.url, site);
  lap?.("feeds");
  if (config.search && !options.skipSearchIndex) {
    await (await import("./emit/search/search-index.ts")).addSearchIndex(entries, config, site, job);
  }
  lap?.("search");
  const redirects = addRedirects({ entries, listed: content.redirects }, config, site, diagnostics);
  if (!drafts)
    addManifest(
      { entries, excluded: content.excluded, profile, redirects },
      config,
      { root: folders.root, now, memory },
      site,
    );
  if (!drafts) addHostFiles(config, redirects, site);
  reportDeadLinks(entries, site, diagnostics);
  lap?.("redirects and manifest");

  const { leftOut, nextDue, ...kept } = accountFor([...content.excluded, ...unused], drafts);
  const counts = {
    posts: catalog.posts.length,
    pages: entries.length - catalog.posts.length,
    redirects: Object.keys(redirects).length,
    ...kept,
    files: site.files.size,
  };
  return {
    site,
    entries,
    excluded: content.excluded,
    report: {
      counts,
      nextDue,
      hasSnapshot: snapshot !== undefined,
      diagnostics: diagnostics.sort(byPosition),
      leftOut,
    },
  };
}
