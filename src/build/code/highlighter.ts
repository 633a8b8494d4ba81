import type { RegexEngine, ThemedTokenWithVariants } from "shiki/core";
import type { Languages } from "./languages.ts";
import type { Token } from "./lines.ts";
import type { Palette, Themes } from "./themes.ts";

/** A longer line is minified or generated, and some grammars take minutes over one. */
const MAX_LINE_LENGTH = 2000;

/** By the bits of TextMate's font style. */
const FONT_STYLES = ["font-style:italic", "font-weight:bold", "text-decoration:underline"];

/** Gives the tokens of each line, with both schemes' colours. */
export type Highlighter = (lines: readonly string[], grammar: string) => Promise<Token[][]>;

type Tokenizer = (code: string) => Token[][];

let engine: Promise<RegexEngine> | undefined;

// One for each grammar. In a shared one, a grammar colours embedded code only if another post happened
// to load that language first, and the output would depend on the order of rendering. They outlast a build,
// since compiling a grammar is slow and the engine never frees it.
const tokenizers = new Map<string, Promise<Tokenizer>>();

function tokenOf({ content, variants: { light, dark } }: ThemedTokenWithVariants, palette: Palette): Token {
  const colour = palette.colourOf({ light: light?.color, dark: dark?.color });
  // `light-dark()` takes only colours, so a font style needs both themes to agree.
  const font = Math.max(light?.fontStyle ?? 0, 0) & Math.max(dark?.fontStyle ?? 0, 0);
  const rules = font ? FONT_STYLES.filter((_, bit) => font & (1 << bit)) : [];
  if (colour) rules.unshift(`color:${colour}`);
  return { text: content, style: rules.join(";") || undefined };
}

export function createHighlighter(languages: Languages, themes: Themes): Highlighter {
  async function createTokenizer(grammar: string): Promise<Tokenizer> {
    const [shiki, { createOnigurumaEngine }, langs, palette] = await Promise.all([
      import("shiki/core"),
      import("shiki/engine/oniguruma"),
      languages.load(grammar),
      themes.palette(),
    ]);
    engine ??= createOnigurumaEngine(import("shiki/wasm"));
    const registry = shiki.createShikiPrimitive({
      engine: await engine,
      langs,
      themes: Object.values(palette.themes),
      warnings: false,
    });
    return (code) =>
      shiki
        .codeToTokensWithThemes(registry, code, {
          lang: grammar,
          themes: { light: "light", dark: "dark" },
          tokenizeMaxLineLength: MAX_LINE_LENGTH,
          // A time limit would make the output depend on how busy the machine is.
          tokenizeTimeLimit: 0,
        })
        .map((tokens) => tokens.map((token) => tokenOf(token, palette)));
  }

  return async (lines, grammar) => {
    const key = `${languages.hash} ${themes.hash} ${grammar}`;
    const tokenizer = tokenizers.get(key) ?? createTokenizer(grammar);
    tokenizers.set(key, tokenizer);
    return (await tokenizer)(lines.join("\n"));
  };
}
