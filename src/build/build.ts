import { existsSync } from "node:fs";
import { join } from "node:path";
import defaultTheme from "../../themes/default/index.ts";
import { byPosition, type Diagnostic } from "../common/diagnostic.ts";
import { UserError } from "../common/errors.ts";
import type { Folders } from "../config/folders.ts";
import { loadConfig } from "../config/load.ts";
import { identifier, readSnapshot, reportSharedKeys } from "./content/identity.ts";
import { readContent } from "./content/read-content.ts";
import { addManifest } from "./fediverse/manifest.ts";
import { addProfile } from "./fediverse/profile.ts";
import { withLock } from "./output/lock.ts";
import { createOutput, type Output } from "./output/output.ts";
import { recoverOutput, writeOutput } from "./output/write.ts";
import { reportDeadLinks } from "./site/dead-links.ts";
import { renderEntries } from "./site/entry.ts";
import { atomFeed, FEED_PATH } from "./site/feed.ts";
import { addPages } from "./site/pages.ts";
import { addRedirects } from "./site/redirects.ts";
import { sitemap } from "./site/sitemap.ts";

export type BuildOptions = { drafts: boolean; strict: boolean };

export type BuildReport = {
  ok: boolean;
  /** The folder that was, or would have been, written. */
  output: string;
  counts: Record<"posts" | "pages" | "redirects" | "drafts" | "scheduled" | "files" | "written", number>;
  /** When the next scheduled post falls due. */
  nextDue: string | null;
  hasSnapshot: boolean;
  diagnostics: Diagnostic[];
};

type Assembled = Omit<BuildReport, "ok" | "output"> & { site: Output };

/** Makes the whole site in memory, and goes on past errors so that all are reported together. */
async function assemble(folders: Folders, drafts: boolean): Promise<Assembled> {
  const now = Date.now();
  const diagnostics: Diagnostic[] = [];
  const config = await loadConfig(folders.root);
  const content = readContent(folders, config, { drafts, now }, diagnostics);
  reportSharedKeys(content.documents, diagnostics);
  const snapshot = readSnapshot(folders.snapshot, diagnostics);
  const entries = await renderEntries(content, identifier(content.documents, snapshot), config, diagnostics);
  const posts = entries.filter(({ document }) => document.kind === "post");

  const site = createOutput(diagnostics);
  for (const { path, absolute, file } of content.assets) site.add(path, { copyOf: absolute }, { file });
  const profile = addProfile(config, folders, site, diagnostics);
  const pages = await addPages(entries, config, defaultTheme, site);
  site.add(FEED_PATH, { data: atomFeed(posts, config) }, "the feed");
  site.add("/sitemap.xml", { data: sitemap(pages, config.url) }, "the sitemap");
  const redirects = addRedirects(entries, config.url, site);
  if (!drafts) addManifest({ entries, profile, redirects }, config, now, site);
  reportDeadLinks(entries, site, diagnostics);

  return {
    site,
    counts: {
      posts: posts.length,
      pages: entries.length - posts.length,
      redirects: Object.keys(redirects).length,
      drafts: content.drafts,
      scheduled: content.scheduled.length,
      files: site.files.size,
      written: 0,
    },
    nextDue: content.scheduled.length > 0 ? new Date(Math.min(...content.scheduled)).toISOString() : null,
    hasSnapshot: snapshot !== undefined,
    diagnostics: diagnostics.sort(byPosition),
  };
}

/** Builds the blog. Unless the report says `ok`, the last output is as it was. */
export async function build(folders: Folders, { drafts, strict }: BuildOptions): Promise<BuildReport> {
  // In the wrong folder, a build would replace some other project's dist/.
  if (!existsSync(folders.content)) {
    throw new UserError(
      `${folders.root} has no content/ folder`,
      "put posts in content/posts/, or give --root the blog's folder",
    );
  }
  const output = drafts ? folders.preview : folders.dist;
  return withLock(join(folders.cache, "build.lock"), async () => {
    recoverOutput(output);
    const { site, ...report } = await assemble(folders, drafts);
    const ok = !report.diagnostics.some(({ severity }) => strict || severity === "error");
    if (ok) report.counts.written = writeOutput(site.files, output).written;
    return { ok, output, ...report };
  });
}
