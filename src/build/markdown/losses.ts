// The guard against silence: what the source says is noted before any plugin of the blog's runs, and looked for in the
// finished page.

import type { Root } from "hast";
import type { Root as MarkdownRoot, Nodes } from "mdast";
import { linesIn } from "../../common/text.ts";

export type Expected = { kind: "words" | "picture" | "link"; value: string; line: number };

const WORD = /[\p{L}\p{N}]+/gu;
/** What our own plugins read and replace: alerts, attributes, emoji, wiki links and block ids. */
const SYNTAX = /\[![\w-]+\]|\{[^{}]*\}|:[\w+-]+:|\[\[.*?\]\]|\s\^[\w-]+$/gs;
const UNSEEN = /^(script|style|template|title|noembed|noframes)$/;
/** How far on a text is first looked for. */
const WINDOW = 2000;

/** The words of raw HTML. A comment that never ends hides what it was not meant to. */
function wordsInHtml(markup: string): string {
  return markup.replace(
    /<!--.*?-->|<(script|style|template|title|svg|math)\b.*?<\/\1|<[a-z/!?](?:[^<>"]|"[^"]*")*>|&#?\w+;/gis,
    (found) => found.replace(/[^\n]+/g, " "),
  );
}

export function expectedOf(tree: MarkdownRoot, isNamed: ReadonlySet<Nodes>): Expected[] {
  const expected: Expected[] = [];
  function visit(node: Nodes, above: number): void {
    const line = node.position?.start.line ?? above;
    if (isNamed.has(node)) return;
    if (node.type === "text") expected.push({ kind: "words", value: node.value, line });
    else if (node.type === "html") expected.push({ kind: "words", value: wordsInHtml(node.value), line });
    else if (node.type === "image" || node.type === "link")
      expected.push({ kind: node.type === "link" ? "link" : "picture", value: node.url, line });
    if ("children" in node) for (const child of node.children) visit(child, line);
  }
  visit(tree, 1);
  return expected;
}

/** `lines` are those on which a link or picture of the page began. */
function contentsOf(tree: Root): { seen: string; attributes: unknown[]; lines: Set<number> } {
  const contents = { seen: "", attributes: [] as unknown[], lines: new Set<number>() };
  function visit({ children }: Pick<Root, "children">): void {
    for (const node of children) {
      if (node.type === "text") contents.seen += node.value;
      if (node.type !== "element" || UNSEEN.test(node.tagName)) continue;
      const { href, src, alt, title, alttext } = node.properties;
      if (href !== undefined || src !== undefined || alttext || title)
        contents.attributes.push(href, src, alt, title, alttext);
      if ((href !== undefined || src !== undefined) && node.position)
        contents.lines.add(node.position.start.line);
      visit(node);
    }
  }
  visit(tree);
  return contents;
}

/** `elsewhere` are texts that count as shown, such as the title. Each loss has the line of its first word. */
export function lossesIn(
  tree: Root,
  expected: readonly Expected[],
  elsewhere: readonly string[],
): Expected[] {
  const { seen, attributes, lines } = contentsOf(tree);
  let everything: string | undefined;
  let words: Set<string> | undefined;
  function has(part: string): boolean {
    everything ??= [seen, ...attributes, ...elsewhere].join(" ").toLowerCase();
    words ??= new Set(everything.match(WORD));
    return words.has(part.toLowerCase()) || everything.includes(part.toLowerCase());
  }
  let cursor = 0;
  /** Nearly all text comes in the order of the source, and is found within a few characters. */
  function comesNext(part: string): boolean {
    const found = seen.slice(cursor, cursor + WINDOW + part.length).indexOf(part);
    if (found >= 0 && part.length > 8) cursor += found + part.length;
    return found >= 0;
  }
  return expected.flatMap(({ kind, value, line }) => {
    if (kind !== "words")
      return lines.has(line) || value.startsWith("mailto:") || has(value.split("/").at(-1) ?? "")
        ? []
        : { kind, value, line };
    if (comesNext(value)) return [];
    const prose = value.replace(SYNTAX, (found) => found.replace(/[^\n]/g, " "));
    const lost = [...prose.matchAll(WORD)].filter(([word]) => !comesNext(word) && !has(word));
    const [first, last] = [lost[0], lost.at(-1)];
    return first && last
      ? {
          kind,
          value: value.slice(first.index, last.index + last[0].length),
          line: line + linesIn(value.slice(0, first.index)),
        }
      : [];
  });
}
