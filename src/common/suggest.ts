import { distance } from "fastest-levenshtein";

const sortedLetters = (word: string): string => [...word].sort().join("");

/** The known word that `typed` most likely misspells, if one is near enough. */
export function suggest(typed: string, known: Iterable<string>): string | undefined {
  const word = typed.toLowerCase();
  let best: string | undefined;
  let bestScore = word.length < 7 ? 1.5 : 2.5;
  for (const candidate of known) {
    const other = candidate.toLowerCase();
    const edits = distance(word, other);
    // Two swapped letters are one slip of the fingers, though they count as two edits.
    const score = edits === 2 && sortedLetters(word) === sortedLetters(other) ? 0.9 : edits;
    if (score < bestScore) [best, bestScore] = [candidate, score];
  }
  return best;
}
