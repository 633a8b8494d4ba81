import type { ThemeRegistration, ThemeRegistrationResolved } from "shiki/core";
import { cssColour, legible, mapPair, type Pair } from "./colours.ts";

const DEFAULTS = { light: "github-light-default", dark: "github-dark-default" } as const;

/** A little worse than any background that code.css puts behind text, marked lines included. */
const BACKDROP: Pair<string> = { light: "#d8dbd8", dark: "#303a42" };

export type Palette = {
  themes: Pair<ThemeRegistrationResolved>;
  /** What text must be legible on. */
  backdrop: Pair<string>;
  /** For a block, when the author chose a theme. Otherwise the page's colours hold. */
  style?: string;
  /** The CSS colour for a token's two, or nothing for the default colour. */
  colourOf(colours: Pair<string | undefined>): string | undefined;
};

export type ChosenThemes = Partial<Pair<ThemeRegistration>>;

export async function bundledTheme(name: string): Promise<ThemeRegistration | undefined> {
  const { bundledThemes } = await import("shiki/themes");
  if (!Object.hasOwn(bundledThemes, name)) return undefined;
  return (await bundledThemes[name as keyof typeof bundledThemes]()).default;
}

/** A theme is a file from the internet, and its colours go into a `style` attribute. */
const safe = (colour: string): string =>
  /^[#\w\s(),.%/-]+$/.test(colour) && !/url/i.test(colour) ? colour.toLowerCase() : "currentcolor";

export async function createPalette(chosen: ChosenThemes): Promise<Palette> {
  const { normalizeTheme } = await import("@shikijs/primitive");
  const load = async (scheme: keyof ChosenThemes): Promise<ThemeRegistrationResolved> =>
    normalizeTheme(
      structuredClone({ ...(chosen[scheme] ?? (await bundledTheme(DEFAULTS[scheme]))), name: scheme }),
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
