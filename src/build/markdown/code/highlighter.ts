import { shortHash } from "../../../common/hash.ts";
import type { Languages } from "./languages.ts";
import type { Token } from "./lines.ts";
import { createPalette, type Palette } from "./palette.ts";
import type { Themes } from "./themes.ts";
import type { Colouring, Setup } from "./tokenizer.ts";
import { tokenizeAnywhere } from "./tokenizer-thread.ts";

/** Colours one document, and loads Shiki only for what its last rendering lacks. */
export type Highlighter = {
  /** The tokens of each line, with both schemes' colours. */
  tokens(lines: readonly string[], grammar: string): Promise<Token[][]>;
  surface(): Promise<Pick<Palette, "style" | "backdrop">>;
  setupOf(grammar: string): Setup;
  /** All that was asked for so far, for the document's next rendering. */
  saved(): string;
};

function tokensOf(lines: readonly string[], { styles, lines: numbers }: Colouring): Token[][] {
  return lines.map((line, index) => {
    const pairs = numbers[index] ?? [];
    const tokens: Token[] = [];
    for (let at = 0, start = 0; at < pairs.length; at += 2) {
      const end = start + (pairs[at] ?? 0);
      tokens.push({ text: line.slice(start, end), style: styles[pairs[at + 1] ?? 0] || undefined });
      start = end;
    }
    return tokens;
  });
}

/** Gives a function that makes a document's highlighter from what its last one saved. */
export function createHighlighters(languages: Languages, themes: Themes): (saved: string) => Highlighter {
  const settings = `${languages.hash} ${themes.hash}`;
  const setups = new Map<string, Setup>();
  /** So that code which stands in several places is coloured once. */
  const made = new Map<string, Promise<string>>();

  function setupOf(name: string): Setup {
    const setup = setups.get(name) ?? {
      key: `${settings} ${name}`,
      grammar: languages.grammar(name),
      themes: themes.chosen,
    };
    setups.set(name, setup);
    return setup;
  }

  async function surface(): Promise<string> {
    const { style, backdrop } = await createPalette(themes.chosen);
    return JSON.stringify({ style, backdrop });
  }

  return (saved) => {
    // A line for each answer: the hash of the question, a tab, and JSON.
    const before = new Map(saved.split("\n").map((line) => line.split("\t") as [string, string]));
    const used = new Map<string, string>();
    async function cachedOr<Answer>(question: string, make: () => Promise<string>): Promise<Answer> {
      const key = shortHash(`${settings} ${question}`);
      if (!before.has(key) && !made.has(key)) made.set(key, make());
      const json = before.get(key) ?? (await made.get(key)) ?? "";
      used.set(key, json);
      return JSON.parse(json);
    }
    return {
      async tokens(lines, grammar) {
        const code = lines.join("\n");
        return tokensOf(
          lines,
          await cachedOr(`${grammar}\n${code}`, () => tokenizeAnywhere(code, setupOf(grammar))),
        );
      },
      setupOf,
      surface: () => cachedOr("surface", surface),
      saved: () =>
        Array.from(used, (entry) => entry.join("\t"))
          .sort()
          .join("\n"),
    };
  };
}
