// All that needs Shiki's engine. It takes and gives plain data, so that it can run on any thread.
import { readFileSync } from "node:fs";
import {
  codeToTokensWithThemes,
  createShikiPrimitive,
  type LanguageRegistration,
  type RegexEngine,
  type ShikiPrimitive,
  type ThemedTokenWithVariants,
} from "@shikijs/primitive";
import { createOnigurumaEngine } from "shiki/engine/oniguruma";
import { bundledLanguagesInfo } from "shiki/langs";
import type { Grammar } from "./languages.ts";
import { type ChosenThemes, createPalette, type Palette } from "./palette.ts";

/** A longer line is minified or generated, and some grammars take minutes over one. */
const MAX_LINE_LENGTH = 2000;

/** A time limit would make the output depend on how busy the machine is. */
export const SHIKI_OPTIONS = {
  themes: { light: "light", dark: "dark" },
  tokenizeMaxLineLength: MAX_LINE_LENGTH,
  tokenizeTimeLimit: 0,
};

/** By the bits of TextMate's font style. */
const FONT_STYLES = ["font-style:italic", "font-weight:bold", "text-decoration:underline"];

/** `key` changes whenever the rest does. */
export type Setup = { key: string; grammar: Grammar; themes: ChosenThemes };

/** For each line, each token's length and then the index of its style. */
export type Colouring = { styles: string[]; lines: number[][] };

/** Gives a `Colouring` as JSON, which is cheap to send and to store. */
export type Tokenize = (code: string, setup: Setup) => Promise<string>;

export type Shiki = { registry: ShikiPrimitive; palette: Palette };

/** TypeScript has it only among a browser's types. */
declare const WebAssembly: { instantiate(bytes: Uint8Array, imports: unknown): Promise<never> };

// "shiki/wasm" unpacks the same engine through `Response`, which takes longer to load than all the rest.
const engine: Promise<RegexEngine> = createOnigurumaEngine({
  instantiator: (imports) =>
    WebAssembly.instantiate(readFileSync(new URL(import.meta.resolve("shiki/onig.wasm"))), imports),
});

// One for each grammar. In a shared one, a grammar colours embedded code only if another post happened
// to load that language first, and the output would depend on the order of rendering. They outlast a build,
// since compiling a grammar is slow and the engine never frees it.
const instances = new Map<string, Promise<Shiki>>();

export function styleOf(
  { variants: { light, dark } }: Pick<ThemedTokenWithVariants, "variants">,
  palette: Palette,
): string {
  const colour = palette.colourOf({ light: light?.color, dark: dark?.color });
  // `light-dark()` takes only colours, so a font style needs both themes to agree.
  const font = Math.max(light?.fontStyle ?? 0, 0) & Math.max(dark?.fontStyle ?? 0, 0);
  const rules = font ? FONT_STYLES.filter((_, bit) => font & (1 << bit)) : [];
  if (colour) rules.unshift(`color:${colour}`);
  return rules.join(";");
}

async function load({ bundled, own }: Grammar): Promise<LanguageRegistration[]> {
  const modules = await Promise.all(
    bundledLanguagesInfo.filter(({ id }) => bundled.includes(id)).map((info) => info.import()),
  );
  return [
    ...modules
      .flatMap((module) => module.default)
      .filter(({ name }) => !own.some((mine) => mine.name === name)),
    ...own,
  ];
}

async function createShiki({ grammar, themes }: Omit<Setup, "key">): Promise<Shiki> {
  const [langs, palette] = await Promise.all([load(grammar), createPalette(themes)]);
  const options = { engine: await engine, langs, themes: Object.values(palette.themes), warnings: false };
  return { registry: createShikiPrimitive(options), palette };
}

export function shikiFor(setup: Setup): Promise<Shiki> {
  const shiki = instances.get(setup.key) ?? createShiki(setup);
  instances.set(setup.key, shiki);
  return shiki;
}

export const tokenize: Tokenize = async (code, setup) => {
  const { registry, palette } = await shikiFor(setup);
  const styles: string[] = [];
  const lines = codeToTokensWithThemes(registry, code, { ...SHIKI_OPTIONS, lang: setup.grammar.name }).map(
    (tokens) => {
      const numbers: number[] = [];
      for (const token of tokens) {
        const style = styleOf(token, palette);
        if (!styles.includes(style)) styles.push(style);
        numbers.push(token.content.length, styles.indexOf(style));
      }
      return numbers;
    },
  );
  return JSON.stringify({ styles, lines } satisfies Colouring);
};
