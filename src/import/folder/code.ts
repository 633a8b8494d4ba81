const CODE =
  /(?<=^[ \t>]{0,40}(?:(?:[-*+]|\d{1,9}[.)]) {1,4})?)(?<fence>`{3,}(?=[^`\n]*$)|~{3,}).*\n(?:[\s\S]*?^[ \t>]*\k<fence>[`~]*[ \t]*$|[\s\S]*)|(?<![`\\])(?<ticks>`+)(?!`)(?:[^\n]|\n(?![ \t]*(?:\n|```|~~~))){1,2000}?(?<!`)\k<ticks>(?!`)/;

type Options = {
  /** More to set aside. Whichever opens first, this or code, hides the other. */
  also?: RegExp;
  /** Changes each part that was set aside, as it is put back in the result. */
  finish?(held: string): string;
};

/**
 * Runs `change` on a text without its fences and code spans. It knows no other markdown, so it suits texts in
 * which indentation and HTML mean something else: MDX, and templates.
 */
export function outsideFences(
  text: string,
  change: (prose: string, restore: (part: string) => string) => string,
  { also, finish = String }: Options = {},
): string {
  const held: string[] = [];
  const pattern = new RegExp(also ? `${also.source}|${CODE.source}` : CODE.source, "gm");
  // A noncharacter, which no text holds.
  const prose = text.replace(pattern, (code) => `\uFDD8${held.push(code) - 1}\uFDD8`);
  const putBack = (part: string, through: (held: string) => string): string =>
    part.replace(/\uFDD8(\d+)\uFDD8/g, (_, index: string) => through(held[Number(index)] ?? ""));
  return putBack(
    change(prose, (part) => putBack(part, String)),
    finish,
  );
}
