// In CommonMark, HTML runs to the next blank line, and what is indented after that line is code.

const TAG = /<(\/?)([a-z][\w-]*)(?:\s[^<>]*)?>/gi;
const BLOCK =
  /^(div|figure|figcaption|table|ul|ol|dl|section|article|aside|center|blockquote|details|picture|video|form|nav)$/i;
const VOID = /^(img|br|hr|input|source|link|meta|embed|col|track)$/i;
const MAX_DEPTH = 50;
const STARTS_BLOCK = /^ {0,3}(?:<\/?(?:p|h\d|hr|iframe|summary|li|tr|td)\b|<[^<>]+>\s*$)/i;
const MARKDOWN = /^ {0,3}(?:#{1,6} |[-*+] |\d+\. |> |\||```|~~~|::|\[[^\]]+\]: )|^[^<]*(?:\]\(|\]\[|\*\*|`)/;

/**
 * Takes away the indentation of tags inside HTML, and of what shortcodes there became. With `endsAtTag`, HTML also
 * ends at its closing tag, as in kramdown, so that markdown right under it is read.
 */
export function loosenHtml(markdown: string, endsAtTag: boolean): string {
  const lines: string[] = [];
  const open: string[] = [];
  let [isInHtml, isInList] = [false, false];
  let verbatim: { end: RegExp; indent: string } | undefined;
  for (let line of markdown.split("\n")) {
    if (verbatim) {
      lines.push(line.startsWith(verbatim.indent) ? line.slice(verbatim.indent.length) : line);
      if (verbatim.end.test(line)) verbatim = undefined;
      continue;
    }
    const isUnderTag = isInHtml && /^\s*<|>\s*$/.test(lines.at(-1) ?? "") && />\s*$/.test(lines.at(-1) ?? "");
    const isText = /^ {0,3}[^\s<]/.test(line) && (open.length === 0 || MARKDOWN.test(line));
    if (endsAtTag && isUnderTag && isText) lines.push("");
    isInHtml &&= line.trim() !== "" && lines.at(-1) !== "";
    if (/^\S/.test(line)) isInList = /^([-*+]|\d+[.)]|\[\^.*\]:) /.test(line);

    const indent = (open.length > 0 && !isInList && /^[ \t]+(?=<|\[?!\[|::|```)/.exec(line)?.[0]) || "";
    if (!isInHtml) line = line.slice(indent.length);
    const fence = isInHtml ? undefined : /^[ \t>]*(`{3,20}(?!.*`)|~{3,20})/.exec(line)?.[1];
    const raw = /^\s*<(?:[^<>]*>\s*<)*?(pre|script|style|textarea)\b(?!.*<\/\1>)/i.exec(line)?.[1];
    if (fence) verbatim = { end: new RegExp(`^[ \\t>]*${fence}+\\s*$`), indent };
    else if (raw) verbatim = { end: new RegExp(`</${raw}>`, "i"), indent: "" };
    if (!fence && (isInHtml || /^ {0,3}</.test(line))) {
      for (const { 0: tag, 1: slash, 2: name = "", index } of line.matchAll(TAG)) {
        const isOpened = BLOCK.test(name) || (tag === line.trim() && !VOID.test(name));
        if (slash && open.includes(name)) open.splice(open.lastIndexOf(name));
        else if (!slash && isOpened && !tag.endsWith("/>") && open.length < MAX_DEPTH) open.push(name);
        isInHtml ||= BLOCK.test(name) && index < 4;
      }
      isInHtml ||= STARTS_BLOCK.test(line);
    }
    lines.push(line);
  }
  return lines.join("\n");
}
