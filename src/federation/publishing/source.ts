import { readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import * as v from "valibot";
import { codeOf, messageOf } from "../../common/errors.ts";
import { shortHash } from "../../common/hash.ts";
import {
  MANIFEST_FILE,
  MANIFEST_FOLDER,
  type Manifest,
  manifestSchema,
  type Rendering,
  renderingSchema,
} from "../../manifest/manifest.ts";

/** Where builds come from. Any part of one can be missing at any moment. */
export type BuildSource = {
  /** Cheap, and different after each build. */
  stamp(): Promise<string>;
  /** The manifest, or why there is none. */
  manifest(): Promise<Manifest | string>;
  rendering(file: string): Promise<Rendering | undefined>;
  hasPage(sitePath: string): Promise<boolean>;
  /** Why peers could not fetch a page yet, if they could not. It must answer at once: a transaction waits. */
  whyNotLive?(sitePath: string): string | undefined;
};

/** Throws if the text is not JSON. */
export function parseManifest(text: string): Manifest | string {
  const result = v.safeParse(manifestSchema, JSON.parse(text));
  if (!result.success) return `the manifest is not valid at ${v.getDotPath(result.issues[0]) ?? "its start"}`;
  const { posts, builtAt } = result.output;
  if (new Set(posts.map((post) => post.key)).size < posts.length) return "the manifest lists a post twice";
  const dates = [builtAt, ...posts.flatMap((post) => [post.date, post.updated])];
  if (dates.some((date) => date && Number.isNaN(Date.parse(date))))
    return "the manifest has an impossible date";
  return result.output;
}

/** Throws unless the bytes are the ones that the file is named for. */
export function parseRendering(file: string, bytes: Buffer): Rendering {
  if (file !== `posts/${shortHash(bytes)}.json`) throw new Error(`${file} is damaged`);
  return v.parse(renderingSchema, JSON.parse(bytes.toString()));
}

export function localBuilds(dist: string): BuildSource {
  const manifestFile = join(dist, MANIFEST_FILE);
  return {
    stamp: () =>
      stat(manifestFile).then(
        ({ ino, size, mtimeMs, ctimeMs }) => [ino, size, mtimeMs, ctimeMs].join(),
        () => "none",
      ),
    async manifest() {
      try {
        return parseManifest(await readFile(manifestFile, "utf8"));
      } catch (error) {
        if (codeOf(error) === "ENOENT") return `there is no dist/${MANIFEST_FILE}`;
        return `the manifest cannot be read: ${messageOf(error)}`;
      }
    },
    async rendering(file) {
      try {
        return parseRendering(file, await readFile(join(dist, MANIFEST_FOLDER, file)));
      } catch {
        return undefined;
      }
    },
    async hasPage(sitePath) {
      try {
        const file = decodeURIComponent(sitePath).replace(/\/$/, "/index.html");
        return (await stat(join(dist, file))).isFile();
      } catch {
        return false;
      }
    },
  };
}
