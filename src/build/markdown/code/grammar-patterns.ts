import { messageOf } from "../../../common/errors.ts";

const PATTERN_KEYS = new Set(["match", "begin", "end", "while"]);

function* patternsOf(rule: unknown): Generator<string> {
  if (typeof rule !== "object" || rule === null) return;
  for (const [key, value] of Object.entries(rule)) {
    if (typeof value === "string" && PATTERN_KEYS.has(key)) yield value;
    else yield* patternsOf(value);
  }
}

/** The regex engine takes a broken pattern without a word, and then colours nothing. */
export async function findBrokenPattern(
  grammar: object,
): Promise<{ pattern: string; why: string } | undefined> {
  const { parse } = await import("oniguruma-parser/parser");
  for (const pattern of patternsOf(grammar)) {
    try {
      // An `end` pattern refers to the groups of its `begin`.
      parse(pattern, {
        rules: { captureGroup: true, singleline: true },
        skipBackrefValidation: true,
        skipLookbehindValidation: true,
      });
    } catch (error) {
      // The engine knows some syntax that this parser does not.
      if (!/unsupported|not supported/i.test(messageOf(error))) return { pattern, why: messageOf(error) };
    }
  }
  return undefined;
}
