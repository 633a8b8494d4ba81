import { byPosition, type Diagnostic } from "../common/diagnostic.ts";
import type { Config } from "../config/schema.ts";
import { addCards } from "./cards/cards.ts";
import { identifier, readSnapshot, reportSharedKeys } from "./content/identity.ts";
import { readContent } from "./content/read-content.ts";
import { addManifest } from "./fediverse/manifest.ts";
import { addProfile } from "./fediverse/profile.ts";
import { addFeeds } from "./feeds/feeds.ts";
import { addSitemap } from "./feeds/sitemap.ts";
import { addHostFiles } from "./hosting/host-files.ts";
import { createImages } from "./images/images.ts";
import type { Job } from "./job.ts";
import { memoized, type RenderMemo } from "./markdown/memo.ts";
import { createRenderer } from "./markdown/render.ts";
import { createOutput, type Output } from "./output/output.ts";
import { addSearchIndex } from "./search/search-index.ts";
import { catalogOf } from "./site/catalog.ts";
import { commentsMaker } from "./site/comments.ts";
import { reportDeadLinks } from "./site/dead-links.ts";
import { type Entry, renderEntries } from "./site/entry.ts";
import { createLookups } from "./site/lookups.ts";
import { addPages } from "./site/pages.ts";
import { addRedirects } from "./site/redirects.ts";

export type AssembleOptions = {
  /** Takes in drafts and future posts, and leaves out the manifest. */
  drafts: boolean;
  /** Leaves out the search index, but not the search page. */
  skipSearchIndex?: boolean;
  /** Kept between builds of one config, to render only what changed. */
  memo?: RenderMemo;
};

export type SiteReport = {
  counts: Record<"posts" | "pages" | "redirects" | "drafts" | "scheduled" | "files", number>;
  /** When the next scheduled post falls due. */
  nextDue: string | null;
  hasSnapshot: boolean;
  diagnostics: Diagnostic[];
};

export type Assembled = { site: Output; entries: Entry[]; report: SiteReport };

/** Makes the whole site in memory, and goes on past errors so that all are reported together. */
export async function assemble(config: Config, job: Job, options: AssembleOptions): Promise<Assembled> {
  const { folders, progress } = job;
  const now = Date.now();
  const diagnostics: Diagnostic[] = [];
  const content = readContent(folders, config, { drafts: options.drafts, now }, diagnostics);
  reportSharedKeys(content.documents, diagnostics);
  const snapshot = readSnapshot(folders.snapshot, diagnostics);

  const images = createImages(content.assets, config, job, diagnostics);
  const render = memoized(await createRenderer(config, folders.root), options.memo ?? new Map());
  const lookups = createLookups(content, images, folders);
  const identify = identifier(content.documents, snapshot);
  const entries = await renderEntries(
    content.documents,
    { config, render, lookups, identify, progress },
    diagnostics,
  );
  const catalog = catalogOf(entries, config);

  const site = createOutput(diagnostics);
  await images.addTo(site, new Set(entries.flatMap(({ rendered }) => rendered.images)));
  const profile = await addProfile(config, folders, site, diagnostics);
  const cards = config.socialCards ? await addCards(catalog, site, job) : new Map();
  // A preview has no server behind it to ask for newer replies.
  const commentsOf = commentsMaker(config, folders.media, !options.drafts, site);
  const pages = await addPages(
    catalog,
    { root: folders.root, cards, commentsOf, avatar: profile.avatar?.path },
    site,
  );
  addFeeds(catalog, site);
  addSitemap(pages, config.url, site);
  if (config.search && !options.skipSearchIndex) await addSearchIndex(entries, config, site, job);
  const redirects = addRedirects({ entries, listed: content.redirects }, config, site, diagnostics);
  if (!options.drafts) addManifest({ entries, profile, redirects }, config, now, site);
  if (!options.drafts) addHostFiles(config, redirects, site);
  reportDeadLinks(entries, site, diagnostics);

  const counts = {
    posts: catalog.posts.length,
    pages: entries.length - catalog.posts.length,
    redirects: Object.keys(redirects).length,
    drafts: content.drafts,
    scheduled: content.scheduled.length,
    files: site.files.size,
  };
  const nextDue =
    content.scheduled.length > 0 ? new Date(Math.min(...content.scheduled)).toISOString() : null;
  return {
    site,
    entries,
    report: {
      counts,
      nextDue,
      hasSnapshot: snapshot !== undefined,
      diagnostics: diagnostics.sort(byPosition),
    },
  };
}
