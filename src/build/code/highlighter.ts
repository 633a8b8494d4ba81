import type { HighlighterCore, RegexEngine, ThemedToken } from "shiki/core";
import { bundledLanguages } from "shiki/langs";
import { suggest } from "../../common/suggest.ts";

const THEMES = { light: "github-light-high-contrast", dark: "github-dark-default" } as const;
const PLAIN = new Set(["text", "txt", "plain", "plaintext", "none", "output"]);

/** A longer line is minified or generated, and some grammars take minutes over one. */
const MAX_LINE_LENGTH = 2000;

type Language = keyof typeof bundledLanguages;

let engine: Promise<RegexEngine> | undefined;

// One for each language. In a shared one, a grammar colours embedded code only if another post happened
// to load that language first, and the output would depend on the order of rendering.
const highlighters = new Map<Language, Promise<HighlighterCore>>();

async function createHighlighter(language: Language): Promise<HighlighterCore> {
  const [{ createHighlighterCore }, { createOnigurumaEngine }, { bundledThemes }] = await Promise.all([
    import("shiki/core"),
    import("shiki/engine/oniguruma"),
    import("shiki/themes"),
  ]);
  engine ??= createOnigurumaEngine(import("shiki/wasm"));
  return createHighlighterCore({
    engine,
    langs: [bundledLanguages[language]],
    themes: [bundledThemes[THEMES.light], bundledThemes[THEMES.dark]],
    warnings: false,
  });
}

export const isPlainLanguage = (name: string): boolean => PLAIN.has(name);

export const isLanguage = (name: string): name is Language => Object.hasOwn(bundledLanguages, name);

export const suggestLanguage = (name: string): string | undefined =>
  suggest(name, Object.keys(bundledLanguages));

/** Lines of tokens whose styles hold both colours, as `light-dark()`. */
export async function tokenize(code: string, language: Language): Promise<ThemedToken[][]> {
  const highlighter = highlighters.get(language) ?? createHighlighter(language);
  highlighters.set(language, highlighter);
  return (await highlighter).codeToTokens(code, {
    lang: language,
    themes: THEMES,
    defaultColor: "light-dark()",
    colorsRendering: "none",
    tokenizeMaxLineLength: MAX_LINE_LENGTH,
    // A time limit would make the output depend on how busy the machine is.
    tokenizeTimeLimit: 0,
  }).tokens;
}
