import { UserError } from "../../common/errors.ts";
import { shortHash } from "../../common/hash.ts";
import type { Config } from "../../config/schema.ts";
import {
  MANIFEST_FILE,
  MANIFEST_FOLDER,
  MANIFEST_VERSION,
  type Manifest,
  type ManifestPost,
  type Profile,
  type Rendering,
} from "../../manifest/manifest.ts";
import type { Output } from "../output/output.ts";
import type { Entry } from "../site/entry.ts";
import { authoredHash, formOf, renderingOf } from "./rendering.ts";

const inUtc = (date: string | undefined): string | null => (date ? new Date(date).toISOString() : null);

function builtAt(now: number): string {
  const epoch = process.env.SOURCE_DATE_EPOCH?.trim();
  if (!epoch) return new Date(now).toISOString();
  if (!/^\d{1,11}$/.test(epoch)) {
    throw new UserError(`SOURCE_DATE_EPOCH is "${epoch}"`, "set it to whole seconds since 1970, or unset it");
  }
  return new Date(Number(epoch) * 1000).toISOString();
}

/** Adds all that the server learns from a build. */
export function addManifest(
  {
    entries,
    profile,
    redirects,
  }: { entries: readonly Entry[] } & { profile: Profile } & Pick<Manifest, "redirects">,
  config: Config,
  now: number,
  output: Output,
): void {
  const posts: ManifestPost[] = [];
  for (const entry of entries) {
    const { document } = entry;
    const form = formOf(document, config);
    if (!form) continue;
    const rendering: Rendering = {
      ...renderingOf(entry, form, config.url),
      comments: (document.meta.comments ?? config.comments) ? undefined : false,
    };
    const json = JSON.stringify(rendering);
    const file = `posts/${shortHash(json)}.json`;
    const path = `/${MANIFEST_FOLDER}/${file}`;
    // Only twins at one URL share a rendering, and that clash is reported with their pages.
    if (!output.answers(path)) output.add(path, { data: json }, "a post's fediverse rendering");
    posts.push({
      key: document.key,
      source: document.source,
      hash: authoredHash(entry, form),
      path: document.path,
      aliases: document.aliases,
      title: entry.title,
      date: inUtc(document.date),
      updated: inUtc(document.updated),
      announce: document.meta.announce ?? true,
      pinned: document.meta.pinned || undefined,
      inReplyTo: rendering.inReplyTo,
      mentions: rendering.mentions,
      file,
    });
  }
  const manifest: Manifest = {
    version: MANIFEST_VERSION,
    builtAt: builtAt(now),
    siteUrl: config.url,
    profile,
    posts,
    redirects,
  };
  output.add(`/${MANIFEST_FILE}`, { data: JSON.stringify(manifest) }, "the manifest");
}
