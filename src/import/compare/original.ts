// Reads a post of the old blog afresh, with plain parsers, for what its page must have shown.
import { statSync } from "node:fs";
import { nameToEmoji } from "gemoji";
import type { Root } from "hast";
import { toHtml } from "hast-util-to-html";
import type { Root as MarkdownRoot } from "mdast";
import remarkRehype from "remark-rehype";
import { unified } from "unified";
import { visit } from "unist-util-visit";
import type { Parse } from "../../build/markdown/parser.ts";
import { escapeHtml } from "../../common/escape.ts";
import type { ImportedDocument } from "../model.ts";
import { readText } from "../source-text.ts";
import { type Inventory, inventoryOf } from "./inventory.ts";
import { BLANK, hasIndentedCode, withoutTags } from "./template-tags.ts";

const MARKDOWN = /\.(md|mdx|markdown|mdown|mkdn?)$/i;
const HTML = /\.(html?|njk|liquid)$/i;
const FENCED_HEADER =
  /^\s*(---|\+\+\+|;;;)\w*[ \t]*\n(?:.*?\n)??(?:\1|\.\.\.)-*[ \t]*(?:\n|$)|^\{\s*".*?\n\}\n/s;
const BARE_HEADERS: Record<string, RegExp> = {
  pelican: /^\s*(?:[\w-]+:.*(?:\n|$)(?: {4}.*\n)*)+/,
  hexo: /^\s*[\w"-]+:.*?\n(?:---+|;;;)[ \t]*(?:\n|$)/s,
};

/** Syntax that one flavour of markdown or another does not show. */
const UNSHOWN = new RegExp(
  [
    /\{:[^{}\n]*\}|\{\s*(?:[#.][\w-]|[\w-]+=)[^{}\n]*\}/,
    /\\(?:label|(?:eq)?ref)\{[^{}\n]*\}/,
    /\[![\w-]+\]|\[\[?_?toc_?\]\]?|^\s*(?::{2,}|!!!)\s*[\w-]*|^\*\[[^\]\n]+\]:.*|\s\^[\w-]+$/,
    /\[\^[^\]\s]+\]:?|!\[\[[^[\]\n]*\]\]/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gim",
);
const MDX_CODE = /^(?:import|export)\s.*(?:\n.+)*/gm;
const FENCE = /(^[ \t>]*(`{3,}|~{3,})[^`\n]*\n[\s\S]*?(?:^[ \t>]*\2[`~]*[ \t]*$|(?![\s\S])))/m;

const toHast = unified().use(remarkRehype, { allowDangerousHtml: true, footnoteLabel: " " }).freeze();

const outsideFences = (text: string, change: (part: string) => string): string =>
  text
    .split(FENCE)
    // The text before a fence, the fence, and its marks alone.
    .map((part, at) => (at % 3 === 0 ? change(part) : at % 3 === 1 ? part : ""))
    .join("");

function plainMdx(text: string): string {
  return text
    .replace(MDX_CODE, "")
    .replace(/\{\/\*[\s\S]*?\*\/\}/g, "")
    .replace(/=\{(?:[^{}]|\{[^{}]*\})*\}/g, '="?"')
    .replace(/(?<!`)<(?:Image|Picture)\b/g, "<img")
    .replace(/<(\/?)[A-Z][\w.]*((?:[^<>"`]|"[^"]*")*)>/g, (tag, _, rest) => (/\n/.test(rest) ? " " : tag));
}

function markdownToHtml(written: string, kind: string, parse: Parse): string {
  const text = outsideFences(written, (part) =>
    part
      .replace(
        /!\[\[([^[\]|#\n]+\.(?:a?png|jpe?g|gif|webp|avif|svg))[^[\]\n]*\]\]|!\[[^[\]\n]*\]\(([^()<>"'\n]* [^()<>"'\n]*)\)/gi,
        (whole, embedded, spaced, at) =>
          part[at - 1] === "`"
            ? whole
            : `<img src="${escapeHtml((embedded ?? spaced).trim().replace(/ =\d.*/, ""))}">`,
      )
      .replace(/\[\[[^[\]|\s][^[\]|\n]*\|(?!\|)/g, BLANK)
      .replace(/(?<=\]\()https?:[^()<>"'\n]*(?=\))/g, (address) => address.trimEnd().replaceAll(" ", "%20"))
      // Most engines take a link's definition wherever it stands.
      .replace(/^ {0,3}\[[^\]^][^\]\n]*\]:[ \t]*\S+(?:[ \t]+["'(].*)?[ \t]*$/gm, "\n$&\n")
      .replace(/^\{:\s*toc\}|^[*+\d-]\.? .*\n\{:\s*toc\}/gm, ""),
  );
  const tree: MarkdownRoot = parse(text);
  visit(tree, (node) => {
    // A note counts even if nothing cites it.
    if (node.type === "footnoteDefinition") Object.assign(node, { type: "blockquote" });
    if (node.type === "text") node.value = node.value.replace(UNSHOWN, " ");
    if (node.type === "html" && kind === "eleventy" && !/<(pre|code)\b/.test(node.value))
      node.value = node.value.replace(/!\[[^[\]\n]*\]\(([^\s()"]+)[^()\n]*\)/g, '<img src="$1">');
    if (node.type === "text" || node.type === "html") {
      node.value = node.value
        .replace(/\]\([^()\n]*\)|\{:[^{}\n<>"]*\}/g, BLANK)
        .replace(/:([\w+-]+):/g, (code, name) => (Object.hasOwn(nameToEmoji, name) ? BLANK : code));
    }
    if (node.type !== "code") return;
    const isFenced = /^\s*(```|~~~)/.test(text.slice(node.position?.start.offset, node.position?.end.offset));
    // Indented HTML is most often the inside of an element.
    if (node.lang === "math" || (!isFenced && /^\s*[<\ue000]/.test(node.value))) node.type = "html" as "code";
    else if (!isFenced) node.value = node.value.replace(/^(:::|#!)\w+.*\n/, "");
  });
  return toHtml(toHast.runSync(tree), { allowDangerousHtml: true });
}

async function orgToHtml(text: string): Promise<string> {
  const [parser, converter] = await Promise.all([
    import("../../build/markdown/org/parse.ts"),
    import("uniorg-rehype"),
  ]);
  const shown = text
    .replace(/^[ \t]*#\+begin_src[^\n]*:exports (?:none|results).*?#\+end_src/gims, "")
    .replace(/^[ \t]*#\+results.*(\n[ \t]*:.*)*|(?<=\|\s*)<[lrc]?\d*>(?=\s*\|)/gim, "");
  const processor = unified().use(converter.default, { footnotesSection: (notes) => notes });
  return toHtml(processor.runSync(parser.parseOrg(shown, "{}")) as Root, { allowDangerousHtml: true });
}

/** Nothing if the document was not made from a text, or from one in a format that we cannot read. */
export async function readOriginal(
  { from: { file }, originalHtml }: ImportedDocument,
  kind: string,
  parse: Parse,
): Promise<Inventory | undefined> {
  if (originalHtml !== undefined) {
    const { text, tags } = withoutTags(originalHtml, kind);
    return inventoryOf(text, tags);
  }
  const isOrg = /\.org$/i.test(file);
  if (!(isOrg || MARKDOWN.test(file) || HTML.test(file)) || !statSync(file).isFile()) return undefined;
  // The reader has told of any doubt about the encoding.
  const whole = readText(file, () => {});
  const header = FENCED_HEADER.exec(whole) ?? BARE_HEADERS[kind]?.exec(whole);
  const { text, tags } = withoutTags(whole.slice(header?.[0].length), kind);
  if (isOrg) return inventoryOf(await orgToHtml(text), tags);
  if (HTML.test(file)) return inventoryOf(text.replace(/<head[\s>].*?<\/head>/is, ""), tags);
  const isMdx = /\.mdx$/i.test(file);
  // Code that names its language is code even under a list, which a comment ends.
  const parted = kind === "pelican" ? text.replace(/\n\n(?=(?: {4}|\t):::+\w)/g, "\n\n<!---->\n\n") : text;
  const markdown = isMdx ? outsideFences(text, plainMdx) : parted;
  const unindented = isMdx || !hasIndentedCode(kind) ? markdown.replace(/^[ \t]+/gm, "") : markdown;
  return inventoryOf(markdownToHtml(unindented, kind, parse), tags);
}
