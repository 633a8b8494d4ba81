// Old engines expand tags before they read markdown, so a tag may stand where no directive can.

/** `address` is a link's target or the inside of an HTML tag. `block` has, or needs, lines of its own. */
export type Surrounding = "code" | "address" | "inline" | "block";

const HTML_CODE = /<(?<tag>pre|code|script|style)[\s>][\s\S]{0,20000}?<\/\k<tag>>|<!--[\s\S]{0,20000}?-->/g;

/** A parser would be misled by the tags, whose inner text is often indented. */
const CODE = new RegExp(
  [
    /^[ \t>]*(?:(?:[-*+]|\d+[.)]) +)?(?<fence>`{3,20}(?!.*`)|~{3,20})[\s\S]*?(?:^[ \t>]*\k<fence>[`~]*[ \t]*$|(?![\s\S]))/,
    /^(?= {4}|\t)(?<=^(?![ \t<{]|[-*+] |\d+[.)] |\[\^).+\n\n{1,9})(?:(?: {4}|\t).*\n*)+/,
    /(?<![`\\])(?<ticks>`{1,9})(?!`).{1,2000}?(?<!`)\k<ticks>(?!`)/,
    HTML_CODE,
    /\$\$(?:.|\n(?!\n)){1,2000}?\$\$/,
    // A backtick in a tag starts no code.
    /(?<skipped>\{[{%][^{}]{0,2000}[}%]\})/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gm",
);

const IN_ADDRESS =
  /\]\((?:\{[{%][^{}]*[}%]\}|[^\s(){])*$|^\[[^\]^]+\]:\s*\S*$|<[a-z][\w-]*\s(?:\{\{<[^{}]*>\}\}|[^<>])*$/i;
const IN_HTML_BLOCK =
  /(?:^|\n)[ \t]*<\/?(?:div|p|figure|figcaption|table|tr|td|th|ul|ol|li|dl|dd|section|aside|center|blockquote|details|summary|h\d)[\s>].*(?:\n.+)*$/i;

/** How far around a tag is looked. */
const NEAR = 400;

/** Gives a function that tells what is around the tag between two offsets of this text. */
export function surroundingsIn(text: string, isHtml = false): (start: number, end: number) => Surrounding {
  let isCode: Uint8Array | undefined;
  return (start, end) => {
    if (!isCode) {
      isCode = new Uint8Array(text.length);
      for (const { 0: code, index, groups } of text.matchAll(isHtml ? HTML_CODE : CODE))
        if (!groups?.skipped) isCode.fill(1, index, index + code.length);
    }
    if (isCode[start]) return "code";
    const above = text.slice(Math.max(0, start - NEAR), start);
    const before = above.slice(above.lastIndexOf("\n") + 1);
    if (IN_ADDRESS.test(before)) return "address";
    const isAlone =
      /^[ \t>]*(([-*+]|\d+[.)]) +)?$/.test(before) && /^[ \t]*(\n|$)/.test(text.slice(end, end + NEAR));
    return isAlone || (!isHtml && IN_HTML_BLOCK.test(above)) ? "block" : "inline";
  };
}
