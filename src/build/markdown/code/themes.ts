import { posix } from "node:path";
import type { ThemeRegistration } from "shiki/core";
import { shortHash } from "../../../common/hash.ts";
import { suggest } from "../../../common/suggest.ts";
import type { CodeSettings, TextMateSource } from "../../../config/code.ts";
import { isTable } from "../../content/foreign-keys.ts";
import { bundledTheme, type ChosenThemes } from "./palette.ts";
import { type CodeHome, readTextMate, settingError } from "./textmate-files.ts";

const MAX_INCLUDES = 8;

async function readTheme(
  source: TextMateSource,
  home: CodeHome,
  scheme: string,
  depth = 0,
): Promise<ThemeRegistration> {
  const keys = ["themes", scheme];
  if (typeof source === "string" && !/[./\\]/.test(source)) {
    const theme = await bundledTheme(source.toLowerCase());
    if (theme) return theme;
    const meant = suggest(source, Object.keys((await import("shiki/themes")).bundledThemes));
    const fix = meant
      ? `did you mean "${meant}"?`
      : "name a theme that Shiki has, or give the path of a file";
    throw settingError(home, keys, `the code theme "${source}" is unknown`, fix);
  }
  const theme = await readTextMate(source, home, keys);
  const rules = isTable(theme) && (theme.tokenColors ?? theme.settings ?? (theme.include ? [] : undefined));
  if (!isTable(theme) || !Array.isArray(rules) || !rules.every(isTable) || depth > MAX_INCLUDES) {
    const name = typeof source === "string" ? `"${source}"` : `"code.themes.${scheme}"`;
    throw settingError(
      home,
      keys,
      `${name} is not a code theme`,
      'give one with a list of "tokenColors" or "settings"',
    );
  }
  const base =
    typeof theme.include === "string" && typeof source === "string"
      ? await readTheme(`./${posix.join(source, "..", theme.include)}`, home, scheme, depth + 1)
      : {};
  const colors = { ...base.colors, ...(isTable(theme.colors) ? theme.colors : {}) };
  const settings = [...(base.settings ?? []), ...rules];
  return { type: scheme, ...base, ...theme, colors, settings, tokenColors: undefined } as ThemeRegistration;
}

export type Themes = { areChosen: boolean; hash: string; chosen: ChosenThemes };

/** Reads the author's themes at once, so that mistakes show. Ours wait until a block needs colour. */
export async function readThemes(settings: CodeSettings["themes"], home: CodeHome): Promise<Themes> {
  const chosen: ChosenThemes = {};
  for (const scheme of ["light", "dark"] as const) {
    const source = settings[scheme];
    if (source !== undefined) chosen[scheme] = await readTheme(source, home, scheme);
  }
  return {
    areChosen: Object.keys(chosen).length > 0,
    hash: shortHash(JSON.stringify(chosen)),
    chosen,
  };
}
