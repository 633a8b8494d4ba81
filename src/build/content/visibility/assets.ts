// Which of the files that are not markdown are copied.
import { closeSync, openSync, readSync } from "node:fs";
import { posix } from "node:path";
import { decodeText } from "../../../common/decode.ts";
import { type ClosedFolders, firstAbove, foldersAbove } from "./documents.ts";
import { type Exclusion, listIt } from "./exclusion.ts";
import { hasUnderscore, inDraftFolder, isProse, neverCopied, secret, unrendered } from "./names.ts";
import { opensWithFrontMatter } from "./stray-front-matter.ts";

const OPENING_BYTES = 4096;

const MEDIA = /\.(png|jpe?g|gif|webp|avif|svg|ico|mp[34]|webm|ogg|woff2?|[ot]tf|pdf|zip|gz|wasm)$/i;

/** Code in which lines of dashes and keys are usual. */
const HAS_OWN_HEADER = /\.(ya?ml|toml|json|astro|s?css|ini|cfg|conf|patch|diff|eml)$/i;

const PRIVATE_KEY =
  /^(-----BEGIN [A-Z ]*PRIVATE KEY|AGE-SECRET-KEY-)|"private_key":\s*"-----|^\{"format":"postrider-backup"/m;

/** The start of a file that may be text. */
function openingOf(absolute: string): string {
  if (MEDIA.test(absolute)) return "";
  const descriptor = openSync(absolute, "r");
  try {
    const bytes = Buffer.alloc(OPENING_BYTES);
    return decodeText(bytes.subarray(0, readSync(descriptor, bytes))).text;
  } finally {
    closeSync(descriptor);
  }
}

/** By its name and its first lines. `file` starts with `content/` or `public/`. */
export function unfitToCopy(file: string, absolute: string): Exclusion | undefined {
  const byName = neverCopied(file);
  if (byName) return byName;
  const opening = openingOf(absolute);
  // A page may well show a key as an example.
  if (PRIVATE_KEY.test(opening) && !/\.html?$/i.test(file)) return secret(file);
  const isPost = file.startsWith("content/") && !HAS_OWN_HEADER.test(file) && opensWithFrontMatter(opening);
  return isPost ? unrendered(file) : undefined;
}

/** For a file under `content/` that no link can make public. */
export function inClosedFolder(name: string, { whole }: ClosedFolders): Exclusion | undefined {
  return inDraftFolder(name) ?? firstAbove(name, whole);
}

/** Each text under `content/`, in any format, with why it stays out if it does. */
export type Texts = readonly { name: string; exclusion?: Exclusion }[];

/**
 * Gives a function that tells why a file under `content/` is copied only if something published refers to it.
 * `bundles` are the folders of published posts and pages.
 */
export function doubter(
  texts: Texts,
  { likely }: ClosedFolders,
  bundles: ReadonlySet<string>,
): (name: string) => Exclusion | undefined {
  const byFolder = Map.groupBy(texts, ({ name }) => posix.dirname(name));

  function doubtOf(name: string): string | undefined {
    const bundle = foldersAbove(name).find((folder) => bundles.has(folder));
    if (hasUnderscore(name.slice(bundle?.length ?? 0))) return "an underscore marks it as unpublished";
    for (const folder of foldersAbove(name)) {
      if (folder === bundle) return undefined;
      if (likely.has(folder)) return "it is in the folder of something unpublished";
      // A project beside a post may have a README in any format.
      const beside = byFolder.get(folder)?.filter(({ exclusion }) => !bundle || exclusion?.kind !== "format");
      if (!beside?.length || folder === "posts" || folder === "notes") continue;
      if (beside.every(({ exclusion }) => exclusion)) return "no text in its folder is published";
      break;
    }
    return !bundle && /^(posts|notes)\//.test(name) && isProse(name)
      ? "it may be an unfinished post"
      : undefined;
  }

  return (name) => {
    const doubt = doubtOf(name);
    if (!doubt) return undefined;
    const fix = `to publish it, link to it from a published post, or ${listIt(`content/${name}`)}`;
    return { kind: "unused", reason: `${doubt}, and nothing published refers to it`, fix };
  };
}
