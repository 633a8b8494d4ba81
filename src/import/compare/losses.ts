// What an old post showed and its new page does not.
import { decodePath } from "../../common/paths.ts";
import { oneLine, shorten } from "../../common/text.ts";
import type { Inventory } from "./inventory.ts";
import { PLACEHOLDER } from "./template-tags.ts";

/** Chinese and Japanese have no spaces, so each character counts as a word. */
const WORD =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[[\p{L}\p{N}\p{M}]--[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\ufe0f]]+/gv;
/** A bare address may become a player or a link to the new place. */
const ADDRESS = /\bhttps?:\/\/[!-~]+/g;
/** Marks for a highlighter, which takes them out. */
const CODE_MARK = /(?:\/\/|#|--|\/\*|<!--)? ?\[!code [^\]]*\] ?(?:\*\/|-->)?/g;

const wordsIn = (text: string): string[] => text.normalize("NFKC").toLowerCase().match(WORD) ?? [];

export const wordsOf = ({ prose }: Inventory): string[] => wordsIn(prose.replace(ADDRESS, " "));

/** The items of `wanted` that `present` has too few of. */
function lacking(wanted: readonly string[], present: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const item of present) counts.set(item, (counts.get(item) ?? 0) + 1);
  return wanted.filter((item) => {
    const count = counts.get(item) ?? 0;
    counts.set(item, count - 1);
    return count <= 0;
  });
}

/** The words of code and of addresses, which are not counted as prose. */
const otherWordsOf = ({ prose, code }: Inventory): string[] =>
  wordsIn([...code, ...(prose.match(ADDRESS) ?? [])].join(" ").replace(PLACEHOLDER, " "));

export function lostWords(words: readonly string[], old: Inventory, page: Inventory): string[] {
  const spare = [...wordsOf(page), ...lacking(otherWordsOf(page), otherWordsOf(old))];
  const missing = lacking(words, spare);
  if (missing.length === 0) return missing;
  // Two parsers may split a word differently, as in `H~2~O`, so the page's other words are searched as one.
  const rest = lacking(spare, words).join("");
  const joined = new Set(
    [2, 3].flatMap((count) => spare.slice(count - 1).map((_, at) => spare.slice(at, at + count).join(""))),
  );
  let from = 0;
  return missing.filter((word) => {
    const at = rest.slice(from, from + 2000).indexOf(word);
    if (at >= 0) from += at + word.length;
    return at < 0 && !(word.length > 5 && joined.has(word));
  });
}

const squeezed = (code: string): string => code.replace(CODE_MARK, "").replace(/\s+/g, "");

/** The opening of each block of code that the page lacks, or has changed. */
export function lostCode(old: Inventory, page: Inventory): string[] {
  const blocks = new Set(page.code.map(squeezed));
  const all = [...blocks].join("");
  const isKept = (code: string): boolean =>
    blocks.has(code) || code.split(PLACEHOLDER).every((part, at) => at % 2 === 1 || all.includes(part));
  return old.code
    .filter((code) => !isKept(squeezed(code)))
    .map((code) => shorten(oneLine(code.replace(PLACEHOLDER, "…")), 60));
}

const nameOf = (address: string): string =>
  decodePath(address)
    .replace(PLACEHOLDER, "/")
    .replace(/[?#].*/s, "")
    .normalize("NFC")
    .split("/")
    .at(-1) ?? "";

/** The names of the pictures that the page lacks. A picture may have a new name, or have become a player. */
export function lostPictures(old: Inventory, page: Inventory, html: string): string[] {
  const [before, after] = [old.pictures.map(nameOf), page.pictures.map(nameOf)];
  const missing = lacking(before, after).filter(
    (name) => !name || /\.(a?png|jpe?g|gif|webp|avif|svg)$/i.test(name) || !html.includes(name),
  );
  // Those whose name only the old engine knew are the first to be taken as renamed.
  return missing
    .sort((a, b) => Number(Boolean(a)) - Number(Boolean(b)))
    .slice(lacking(after, before).length)
    .map((name) => shorten(name, 80) || "one that a template named");
}
