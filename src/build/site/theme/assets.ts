import { basename, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { decodeText } from "../../../common/decode.ts";
import { memoize } from "../../../common/memoize.ts";
import { decodePath } from "../../../common/paths.ts";
import type { Sources } from "../../cache/sources.ts";
import type { Output } from "../../output/output.ts";
import { type ThemeChain, themeError } from "./load.ts";

const BROWSER = fileURLToPath(new URL("../../../browser/", import.meta.url));

/** Styles for the markup that we generate, which every theme gets under its own. */
const BASE_STYLES = ["prose.css", "code.css", "search.css", "fediverse.css"];

/** Each gives a site path, and adds its file to the output when first asked. */
export type Assets = {
  stylesheet(): string;
  /** One of ours, from `src/browser`. */
  script(name: string): string;
  themeFile(name: string): string;
};

export function createAssets(chain: ThemeChain, root: string, sources: Sources, output: Output): Assets {
  const published = new Map<string, string>();
  let stylesheet: string | undefined;

  function mustExist(file: string): string {
    if (sources.exists(file)) return file;
    throw themeError(
      root,
      `the theme needs ${relative(root, file)}, which does not exist`,
      "add the file, or correct its name",
    );
  }

  function publish(file: string): string {
    const path = published.get(file) ?? output.addAsset(basename(file), sources.read(mustExist(file)));
    published.set(file, path);
    return path;
  }

  /** Fonts and images that a style names are published beside the stylesheet. */
  function readStyle(file: string): string {
    return decodeText(sources.read(mustExist(file))).text.replace(
      /\/\*.*?\*\/|url\(\s*(["']?)(?![a-z][a-z\d+.-]*:|[/#]|%23)([^"')?#]+)([^"')]*)\1\s*\)/gis,
      (_, __, name: string | undefined, suffix: string) =>
        name ? `url("${basename(publish(join(file, "..", decodePath(name.trim()))))}${suffix}")` : "",
    );
  }

  function bundle(): string {
    const base = BASE_STYLES.map((name) => readStyle(join(BROWSER, name)));
    const themed = chain.toReversed().flatMap(({ folder, styles = [], variables = {} }) => {
      const declarations = Object.entries(variables).map(([name, value]) => `${name}: ${value};`);
      const files = styles.map((name) => readStyle(join(fileURLToPath(folder), name)));
      return declarations.length > 0 ? [...files, `:root { ${declarations.join(" ")} }`] : files;
    });
    const css = [...base, ...themed].join("\n");
    // An @import counts only at the top.
    const imports = /^@import\b.*;$/gm;
    return [...(css.match(imports) ?? []), css.replace(imports, "")].join("\n");
  }

  return {
    stylesheet() {
      stylesheet ??= output.addAsset("style.css", bundle());
      return stylesheet;
    },
    script: memoize((name) => publish(join(BROWSER, `${name}.js`))),
    themeFile(name) {
      const candidates = chain.map(({ folder }) => join(fileURLToPath(folder), name));
      return publish(candidates.find(sources.exists) ?? candidates[0] ?? name);
    },
  };
}
