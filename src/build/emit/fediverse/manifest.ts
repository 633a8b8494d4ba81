import { shortHash } from "../../../common/hash.ts";
import type { Config } from "../../../config/schema.ts";
import {
  MANIFEST_FILE,
  MANIFEST_FOLDER,
  MANIFEST_VERSION,
  type Manifest,
  type ManifestPost,
  type Rendering,
} from "../../../manifest/manifest.ts";
import { passagesOf } from "../../../manifest/match.ts";
import { digestsOf, WITHHELD_KINDS } from "../../../manifest/withheld.ts";
import { cachedOr, type DocumentCache } from "../../cache/documents.ts";
import { type Document, fileOf } from "../../content/document.ts";
import type { Excluded } from "../../content/visibility/visibility.ts";
import type { Output } from "../../output/output.ts";
import { lazyFile, type OutputFile } from "../../output-file.ts";
import { isListed } from "../../site/catalog.ts";
import type { Entry } from "../../site/entry.ts";
import { formOf } from "../../site/federated-form.ts";
import type { SharedPictures } from "./pictures.ts";
import { provenanceOf } from "./provenance.ts";
import { authoredHash, type Form, renderingOf } from "./rendering.ts";

const inUtc = (date: string | undefined): string | null => (date ? new Date(date).toISOString() : null);

/** The file is made only if it has to be written. */
function federate(
  entry: Entry,
  form: Form,
  config: Config,
  documentCache: DocumentCache,
  pictures: SharedPictures | undefined,
): Pick<ManifestPost, "hash" | "passages" | "file" | "inReplyTo" | "mentions"> & { content: OutputFile } {
  const { source, meta } = entry.document;
  const render = (): Rendering => ({
    ...renderingOf(entry, form, config.url, pictures?.attachments),
    unlisted: meta.unlisted || undefined,
    comments: (meta.comments ?? config.comments) ? undefined : false,
  });
  let json: string | undefined;
  const { name, ...facts } = cachedOr(
    documentCache,
    "federated",
    source,
    `${entry.hash} ${entry.inReplyTo?.href} ${JSON.stringify(pictures)}`,
    () => {
      const rendering = render();
      json = JSON.stringify(rendering);
      return {
        name: shortHash(json),
        hash: authoredHash(entry, form),
        passages: passagesOf(entry.document.body),
        inReplyTo: rendering.inReplyTo,
        mentions: rendering.mentions,
      };
    },
  );
  const content = lazyFile(name, () => json ?? JSON.stringify(render()));
  return { ...facts, file: `posts/${name}.json`, content };
}

type Site = Pick<Manifest, "profile" | "redirects"> & {
  entries: readonly Entry[];
  excluded: readonly Excluded[];
  pictures: ReadonlyMap<Entry, SharedPictures>;
};

/** To followers, `federate: false` is the same as a draft. Sorted, so that the order tells nothing of the names. */
function withheldOf(excluded: readonly Excluded[], unfederated: readonly Document[]): Manifest["withheld"] {
  const digests = WITHHELD_KINDS.map((kind) => {
    const texts = excluded.filter(({ isText, exclusion }) => isText && exclusion.kind === kind);
    const names = texts.map(({ file, document }) => {
      const source = file.slice(fileOf("").length);
      return {
        source,
        key: document?.key ?? source,
        passages: document && kind === "scheduled" ? passagesOf(document.body) : [],
      };
    });
    return [
      kind,
      [...new Set([...names, ...(kind === "draft" ? unfederated : [])].flatMap(digestsOf))].sort(),
    ] as const;
  });
  return Object.fromEntries(digests.filter(([, found]) => found.length > 0));
}

/** Adds all that the server learns from a build. */
export function addManifest(
  { entries, excluded, profile, redirects, pictures }: Site,
  config: Config,
  { root, now, documentCache }: { root: string; now: number; documentCache: DocumentCache },
  output: Output,
): void {
  const posts: ManifestPost[] = [];
  const unfederated: Document[] = [];
  for (const entry of entries) {
    const { document } = entry;
    const form = formOf(document, config);
    if (!form && document.meta.federate === false) unfederated.push(document);
    if (!form) continue;
    const { hash, passages, file, inReplyTo, mentions, content } = federate(
      entry,
      form,
      config,
      documentCache,
      pictures.get(entry),
    );
    const path = `/${MANIFEST_FOLDER}/${file}`;
    // Only twins at one URL share a rendering, and that clash is reported with their pages.
    if (!output.answers(path)) output.add(path, content, "a post's fediverse rendering");
    posts.push({
      key: document.key,
      source: document.source,
      hash,
      pictures: pictures.get(entry)?.hash,
      passages,
      path: document.path,
      aliases: document.aliases,
      title: entry.title,
      date: inUtc(document.date),
      updated: inUtc(document.updated),
      announce: isListed(entry) && (document.meta.announce ?? true),
      pinned: document.meta.pinned || undefined,
      inReplyTo,
      mentions,
      file,
    });
  }
  const manifest: Manifest = {
    version: MANIFEST_VERSION,
    ...provenanceOf(root, now),
    siteUrl: config.url,
    profile,
    posts,
    redirects,
    withheld: withheldOf(excluded, unfederated),
  };
  output.add(`/${MANIFEST_FILE}`, { data: JSON.stringify(manifest) }, "the manifest");
}
