import { join, posix } from "node:path";
import type { Folders } from "../../config/folders.ts";
import { hasOwnPages, hasPlugins } from "../../config/own-code.ts";
import type { Config } from "../../config/schema.ts";
import { fileOf } from "../content/document.ts";
import {
  type Asset,
  type Excluded,
  type PublicText,
  textOfFile,
  unusedAssets,
} from "../content/visibility/visibility.ts";
import type { Output } from "../output/output.ts";
import type { Entry } from "./entry.ts";

const COMMENT = /<!--.*?-->|%%.*?%%/gs;

/** With our own themes the posts' sources are searched, not their pages, since an unchanged page is never laid out. */
function* publicTexts(
  entries: readonly Entry[],
  config: Config,
  folders: Folders,
  output: Output,
): Generator<PublicText> {
  const { markdown: _, code: __, theme: ___, ...settings } = config;
  yield { text: JSON.stringify(settings), folder: "public" };
  for (const { document, rendered } of entries) {
    const folder = posix.dirname(fileOf(document.source));
    yield { text: textOfFile(join(folders.content, document.source)).replace(COMMENT, ""), folder };
    if (hasPlugins(config) || rendered.hasComponents)
      yield { text: rendered.html.replace(COMMENT, ""), folder };
  }
  const made = hasOwnPages(config) ? /\.(css|html)$/ : /\.css$/;
  for (const [name, file] of output.files) {
    if (made.test(name) && "data" in file) {
      yield { text: String(file.data).replace(COMMENT, ""), folder: posix.dirname(`public/${name}`) };
    }
  }
}

/** Takes out of the finished site the files that only unpublished posts have a use for. */
export function removeUnusedFiles(
  { assets, entries }: { assets: readonly Asset[]; entries: readonly Entry[] },
  config: Config,
  folders: Folders,
  output: Output,
): Excluded[] {
  const linked = entries.values().flatMap(({ rendered }) => rendered.links.map(({ path }) => path));
  const unused = unusedAssets(assets, linked, publicTexts(entries, config, folders, output), config.url);
  return unused.flatMap(({ file, path, unlessUsed: exclusion }) => {
    output.remove(path);
    return exclusion ? { file, exclusion, isText: false } : [];
  });
}
