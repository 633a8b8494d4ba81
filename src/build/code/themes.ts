import { posix } from "node:path";
import type { ThemeRegistration, ThemeRegistrationResolved } from "shiki/core";
import { shortHash } from "../../common/hash.ts";
import { suggest } from "../../common/suggest.ts";
import type { CodeSettings, TextMateSource } from "../../config/code.ts";
import { cssColour, legible, mapPair, type Pair } from "./colours.ts";
import { isFields, readTextMate, settingError } from "./textmate-files.ts";

const DEFAULTS = { light: "github-light-default", dark: "github-dark-default" } as const;

/** A little worse than any background that code.css puts behind text, marked lines included. */
const BACKDROP: Pair<string> = { light: "#d8dbd8", dark: "#303a42" };
const MAX_INCLUDES = 8;

export type Palette = {
  themes: Pair<ThemeRegistrationResolved>;
  /** What text must be legible on. */
  backdrop: Pair<string>;
  /** For a block, when the author chose a theme. Otherwise the page's colours hold. */
  style?: string;
  /** The CSS colour for a token's two, or nothing for the default colour. */
  colourOf(colours: Pair<string | undefined>): string | undefined;
};

type Chosen = Partial<Pair<ThemeRegistration>>;

async function bundled(name: string): Promise<ThemeRegistration | undefined> {
  const { bundledThemes } = await import("shiki/themes");
  if (!Object.hasOwn(bundledThemes, name)) return undefined;
  return (await bundledThemes[name as keyof typeof bundledThemes]()).default;
}

async function readTheme(
  source: TextMateSource,
  root: string,
  scheme: string,
  depth = 0,
): Promise<ThemeRegistration> {
  const keys = ["themes", scheme];
  if (typeof source === "string" && !/[./\\]/.test(source)) {
    const theme = await bundled(source.toLowerCase());
    if (theme) return theme;
    const meant = suggest(source, Object.keys((await import("shiki/themes")).bundledThemes));
    const fix = meant
      ? `did you mean "${meant}"?`
      : "name a theme that Shiki has, or give the path of a file";
    throw settingError(root, keys, `the code theme "${source}" is unknown`, fix);
  }
  const theme = await readTextMate(source, root, keys);
  const rules = isFields(theme) && (theme.tokenColors ?? theme.settings ?? (theme.include ? [] : undefined));
  if (!isFields(theme) || !Array.isArray(rules) || !rules.every(isFields) || depth > MAX_INCLUDES) {
    const name = typeof source === "string" ? `"${source}"` : `"code.themes.${scheme}"`;
    throw settingError(
      root,
      keys,
      `${name} is not a code theme`,
      'give one with a list of "tokenColors" or "settings"',
    );
  }
  const base =
    typeof theme.include === "string" && typeof source === "string"
      ? await readTheme(`./${posix.join(source, "..", theme.include)}`, root, scheme, depth + 1)
      : {};
  const colors = { ...base.colors, ...(isFields(theme.colors) ? theme.colors : {}) };
  const settings = [...(base.settings ?? []), ...rules];
  return { type: scheme, ...base, ...theme, colors, settings, tokenColors: undefined } as ThemeRegistration;
}

/** A theme is a file from the internet, and its colours go into a `style` attribute. */
const safe = (colour: string): string =>
  /^[#\w\s(),.%/-]+$/.test(colour) && !/url/i.test(colour) ? colour.toLowerCase() : "currentcolor";

async function createPalette(chosen: Chosen): Promise<Palette> {
  const { normalizeTheme } = await import("shiki/core");
  const load = async (scheme: keyof Chosen): Promise<ThemeRegistrationResolved> =>
    normalizeTheme(
      structuredClone({ ...(chosen[scheme] ?? (await bundled(DEFAULTS[scheme]))), name: scheme }),
    );
  const themes = { light: await load("light"), dark: await load("dark") };
  const text = mapPair(themes, ({ fg }) => safe(fg));
  const background = mapPair(themes, ({ bg }) => safe(bg));
  const known = new Map<string, string | undefined>();

  function colourOf(colours: Pair<string | undefined>): string | undefined {
    const given = mapPair(colours, (colour, scheme) => (colour ? safe(colour) : text[scheme]));
    if (given.light === text.light && given.dark === text.dark) return undefined;
    // The author's own choice is shown as it is.
    return cssColour(
      mapPair(given, (colour, scheme) => (chosen[scheme] ? colour : legible(colour, BACKDROP[scheme]))),
    );
  }

  return {
    themes,
    backdrop: mapPair(background, (colour, scheme) =>
      chosen[scheme] && colour.startsWith("#") ? colour : BACKDROP[scheme],
    ),
    style:
      (chosen.light ?? chosen.dark) && `--code-background:${cssColour(background)};color:${cssColour(text)}`,
    colourOf(colours) {
      const key = `${colours.light} ${colours.dark}`;
      if (!known.has(key)) known.set(key, colourOf(colours));
      return known.get(key);
    },
  };
}

export type Themes = { areChosen: boolean; hash: string; palette(): Promise<Palette> };

/** Reads the author's themes at once, so that mistakes show. Ours wait until a block needs colour. */
export async function readThemes(settings: CodeSettings["themes"], root: string): Promise<Themes> {
  const chosen: Chosen = {};
  for (const scheme of ["light", "dark"] as const) {
    const source = settings[scheme];
    if (source !== undefined) chosen[scheme] = await readTheme(source, root, scheme);
  }
  let palette: Promise<Palette> | undefined;
  return {
    areChosen: Object.keys(chosen).length > 0,
    hash: shortHash(JSON.stringify(chosen)),
    palette: () => (palette ??= createPalette(chosen)),
  };
}
