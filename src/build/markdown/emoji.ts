/** Codes that stand apart, so that `std::fmt::x` and `1:100:2` hold none. An address is matched to be skipped. */
const CODES = /:\/\/\S*|(?<![\w:])(?::[a-z\d_+-]{1,40}:)+(?![\w:])/g;

export function mayHoldEmoji(text: string): boolean {
  return /(?<![\w:]):[a-z\d_+-]{1,40}:/.test(text);
}

/** Replaces GitHub's codes, such as `:tada:`. An unknown one stays. */
export async function withEmoji(text: string): Promise<string> {
  if (!mayHoldEmoji(text)) return text;
  const { nameToEmoji } = await import("gemoji");
  const emojiOf = (code: string, name: string): string =>
    (Object.hasOwn(nameToEmoji, name) && nameToEmoji[name]) || code;
  return text.replace(CODES, (codes) =>
    codes.startsWith("://") ? codes : codes.replace(/:([^:]+):/g, emojiOf),
  );
}
