import { byPosition, type Diagnostic } from "../common/diagnostic.ts";
import { hasUndeclaredInputs } from "../config/own-code.ts";
import type { Config } from "../config/schema.ts";
import { type DocumentCache, NO_CACHE } from "./cache/documents.ts";
import { readData } from "./content/data.ts";
import { checkOwnKeys } from "./content/front-matter.ts";
import { readSnapshot, reportSharedKeys } from "./content/identity.ts";
import { accountFor, type LeftOut } from "./content/left-out.ts";
import { readContent } from "./content/read-content.ts";
import type { Excluded } from "./content/visibility/visibility.ts";
import { addManifest } from "./emit/fediverse/manifest.ts";
import { shareAttachments, shareCovers } from "./emit/fediverse/pictures.ts";
import { addProfile } from "./emit/fediverse/profile.ts";
import { addFeeds } from "./emit/feeds/feeds.ts";
import { addSitemap } from "./emit/feeds/sitemap.ts";
import { addHostFiles } from "./emit/hosting/host-files.ts";
import { createImages } from "./emit/images/images.ts";
import { createOutput, type Output } from "./output/output.ts";
import type { BuildRun } from "./run.ts";
import { catalogOf, isListed } from "./site/catalog.ts";
import { commentsMaker } from "./site/comments.ts";
import { reportDeadLinks } from "./site/dead-links.ts";
import { type Entry, renderEntries } from "./site/entry.ts";
import { createLookups } from "./site/lookups.ts";
import { addPages } from "./site/pages.ts";
import { addRedirects } from "./site/redirects.ts";
import { createSnippets } from "./site/snippets.ts";
import { removeUnusedFiles } from "./site/unused-files.ts";

export type AssembleOptions = {
  /** Takes in drafts and future posts, and leaves out the manifest. */
  drafts: boolean;
  /** Leaves out the search index, but not the search page. */
  skipSearchIndex?: boolean;
  /** Spares the hashes by which a page that need not be written is known. */
  staysInMemory?: boolean;
  /** From earlier builds of the same set-up, to redo only what changed. */
  documentCache?: DocumentCache;
};

export type SiteReport = {
  counts: Record<"posts" | "pages" | "redirects" | "drafts" | "scheduled" | "files", number>;
  /** When the next scheduled post falls due. */
  nextDue: string | null;
  hasSnapshot: boolean;
  diagnostics: Diagnostic[];
  leftOut: LeftOut[];
  /** Set when every post was rendered only because the config has plugins or components and no `cache` setting. */
  needsCacheSetting?: true;
};

export type Assembled = { site: Output; entries: Entry[]; excluded: Excluded[]; report: SiteReport };

/** Makes the whole site in memory, and goes on past errors so that all are reported together. */
export async function assemble(config: Config, run: BuildRun, options: AssembleOptions): Promise<Assembled> {
  const { folders, sources, lap } = run;
  const { drafts, documentCache = NO_CACHE } = options;
  const now = Date.now();
  const diagnostics: Diagnostic[] = [];
  const content = readContent(folders, config, { drafts, now, documentCache, sources }, diagnostics);
  reportSharedKeys(content.documents, diagnostics);
  checkOwnKeys(config, folders.root, diagnostics);
  const data = readData(config, run, diagnostics);
  const snapshot = readSnapshot(folders.snapshot, sources, diagnostics);
  lap?.("reading");

  const images = createImages(content.assets, config, run, diagnostics);
  const lookups = createLookups(content, { image: images.describe, data, config }, run);
  const entries = await renderEntries(
    content.documents,
    { config, documentCache, lookups, snapshot, run },
    diagnostics,
  );
  lap?.("rendering");
  const catalog = catalogOf(entries, config);

  const site = createOutput(diagnostics);
  await images.addTo(site, new Set(entries.flatMap(({ rendered }) => rendered.images)));
  const covers = await shareCovers(entries, images, site);
  const pictures = await shareAttachments(drafts ? [] : entries, config, images, site);
  lap?.("images");
  const profile = await addProfile(config, run, site, diagnostics);
  const cards = config.socialCards
    ? await (await import("./emit/cards/cards.ts")).addCards(catalog, site, run)
    : new Map();
  lap?.("social cards");
  // A preview has no server behind it to ask for newer replies.
  const commentsOf = commentsMaker(config, { ...run, documentCache }, !drafts, site);
  const snippets = createSnippets(config, lookups, run, diagnostics);
  const pages = await addPages(
    catalog,
    {
      root: folders.root,
      sources,
      epoch: options.staysInMemory ? undefined : documentCache.epoch,
      cards: new Map([...cards, ...covers]),
      commentsOf,
      avatar: profile.avatar?.path,
      data: Object.fromEntries([...data].map(([name, { value }]) => [name, value])),
      markdown: snippets.markdown,
    },
    site,
  );
  await images.addVariants(site, snippets.shown);
  images.saveCache();
  const unused = removeUnusedFiles({ assets: content.assets, entries }, config, folders, site);
  lap?.("pages");
  addFeeds(catalog, documentCache.epoch, site);
  addSitemap(pages, config.url, site);
  lap?.("feeds");
  if (config.search && !options.skipSearchIndex) {
    await (await import("./emit/search/search-index.ts")).addSearchIndex(
      entries.filter(isListed),
      config,
      site,
      run,
    );
  }
  lap?.("search");
  const redirects = addRedirects({ entries, listed: content.redirects }, config, site, diagnostics);
  if (!drafts)
    addManifest(
      { entries, excluded: content.excluded, profile, redirects, pictures },
      config,
      { root: folders.root, now, documentCache },
      site,
    );
  if (!drafts) addHostFiles(config, redirects, site, sources);
  reportDeadLinks(entries, site, diagnostics);
  lap?.("redirects and manifest");

  const { leftOut, nextDue, ...kept } = accountFor([...content.excluded, ...unused], drafts);
  const posts = entries.filter(({ document }) => document.kind === "post").length;
  const counts = {
    posts,
    pages: entries.length - posts,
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
      needsCacheSetting:
        hasUndeclaredInputs(config) ||
        (!config.cache && entries.some(({ rendered }) => rendered.hasComponents)) ||
        undefined,
    },
  };
}
