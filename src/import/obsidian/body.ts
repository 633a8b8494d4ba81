// Links are settled here, where the whole vault is known. In the new blog a name could mean another file.
import { slug } from "github-slugger";
import { decodePath, isExternal } from "../../common/paths.ts";
import { outsideFences } from "../folder/code.ts";
import type { BodyTools, Page } from "../folder/site.ts";
import { outsideCode } from "../liquid/held-text.ts";
import { listOf } from "../site/fields.ts";
import { isPublic } from "../site/tree/pages.ts";
import type { Find } from "./names.ts";

/** Comments are not published, so the files that they name must not be. Formulas hold no links. */
const HIDDEN = /(?<!\\)%%[\s\S]*?%%|(?<!\S)%%[\s\S]*|<!--[\s\S]*?-->|\$\$[\s\S]*?\$\$/;
const WIKI_LINK = /(!?)(?<!\\)\[\[([^[\]\n]+)\]\]/;
const MARKDOWN_LINK = /(!?)\[([^[\]\n]*)\]\((?:<([^<>\n]+)>|((?:[^\s()]|\([^\s()]*\))+))\)/;
const LINK = new RegExp(`${WIKI_LINK.source}|${MARKDOWN_LINK.source}`, "g");
const SHOWN = /\.(png|jpe?g|gif|webp|avif|svg|bmp|mp[34]|m4[av]|webm|mov|og[gv]|wav|flac)$/i;
const SIZE = /(?:^|\|)\s*(\d+)(?:x\d+)?\s*$/;
const QUERY = /^[ \t>]*```+ *(dataview(js)?|query|base|tasks)\b/m;

type Link = { written: string; isEmbed: boolean; isAlone: boolean; target: string; label: string };

type Context = BodyTools & {
  find: Find;
  /** The marked notes, by their files' names. */
  notes: ReadonlyMap<string, Page>;
  aliases: ReadonlyMap<string, string>;
  /** The note whose page is being written. */
  host: Page;
  /** Each target that is not published, with the first link to it. */
  unlinked: Map<string, string>;
};

/** The whole note, the section under a heading, or the block with an id. Empty if there is none. */
function partOf({ body }: Page, name: string | undefined): string {
  function cut(prose: string): string {
    if (name === undefined) return prose;
    if (name.startsWith("^")) {
      const blocks = prose.split(/\n\s*\n/).map((block) => block.trimEnd());
      const at = blocks.findIndex((block) => block.endsWith(name));
      return blocks[at]?.slice(0, -name.length).trimEnd() || (blocks[at - 1] ?? "");
    }
    const headings = [...prose.matchAll(/^(#{1,6}) +(.*)/gm)];
    const start = headings.find(([, , title = ""]) => slug(title.trim()) === slug(name));
    const end =
      start && headings.find((one) => one.index > start.index && String(one[1]) <= String(start[1]));
    return start ? prose.slice(start.index, end?.index) : "";
  }
  // Comments go first, since a cut through one would publish its text.
  return outsideFences(body, cut, {
    also: HIDDEN,
    finish: (held) => (/^(%%|<!--)/.test(held) ? "" : held),
  }).trim();
}

function convertLink(
  { written, isEmbed, isAlone, target, label }: Link,
  from: Page,
  context: Context,
): string {
  const { find, notes, aliases, host, unlinked, addressOf, report } = context;
  const [path = "", ...headings] = target.split("#").map((part) => part.trim());
  const name = path ? (find(path, from.name) ?? aliases.get(path.toLowerCase())) : from.name;
  const address = !path && from === host ? "" : name && addressOf({ name });
  const shown = label || [path, ...headings].filter(Boolean).join(" › ");
  if (address === undefined && !isEmbed) {
    if (!unlinked.has(path)) unlinked.set(path, written);
    return shown;
  }
  if (address === undefined) {
    const why = name ? "not marked for publishing" : "not in the vault";
    report(written, `${path} is ${why}, so its embed is a comment`, "nothing, or change the new file");
    return `%%${written}%%`;
  }
  if (isEmbed && SHOWN.test(path)) {
    const width = SIZE.exec(label)?.[1];
    return `![${label.replace(SIZE, "").replaceAll("|", " ")}](${address})${width ? `{width=${width}}` : ""}`;
  }
  const [note, last] = [notes.get(name ?? ""), headings.at(-1)];
  // One level deep, so that notes which embed one another come to an end.
  const part = isEmbed && isAlone && from === host && note && isPublic(note) && partOf(note, last);
  if (part) return `\n${convertText(part, note, context)}\n`;
  if (isEmbed) report(written, `the embed of ${target} became a link`, "copy its text here if it must show");
  return `[${shown}](${address}${last ? `#${note && !last.startsWith("^") ? slug(last) : encodeURI(last)}` : ""})`;
}

function convertText(markdown: string, from: Page, context: Context): string {
  function convertProse(prose: string): string {
    const links: string[] = [];
    // Set aside, so that the addresses that are new are not converted again.
    const rest = prose.replace(
      LINK,
      (written, wikiMark, inner: string | undefined, mark, text, inBrackets, bare, at: number) => {
        const href: string = inBrackets ?? bare ?? "";
        const isUrl =
          isExternal(href) || (href.startsWith("/") && !context.find(decodePath(href), from.name));
        if (!inner && isUrl) return written;
        const [target = "", ...label] = inner ? inner.split(/\\?\|/) : [decodePath(href), text];
        const isAlone = [at - 1, at + written.length].every((index) => (prose[index] ?? "\n") === "\n");
        const link = { written, isEmbed: Boolean(wikiMark || mark), isAlone, target, label: label.join("|") };
        return `\uFDD9${links.push(convertLink(link, from, context)) - 1}\uFDD9`;
      },
    );
    return context
      .relink(rest)
      .replace(/\uFDD9(\d+)\uFDD9/g, (_, index: string) => links[Number(index)] ?? "");
  }
  return outsideCode(markdown, (prose) => outsideFences(prose, convertProse, { also: HIDDEN }));
}

export function obsidianConverter(
  pages: readonly Page[],
  find: Find,
): (page: Page, tools: BodyTools) => string {
  const notes = new Map(pages.map((page) => [page.name, page]));
  const aliases = new Map(
    pages.flatMap(({ name, fields }) =>
      listOf(fields.peek("aliases")).map((alias) => [alias.toLowerCase(), name] as const),
    ),
  );
  return (host, tools) => {
    const [query] = QUERY.exec(host.body) ?? [];
    if (query) tools.report(query, "a query is not run, and shows as code", "write its result in its place");
    const unlinked = new Map<string, string>();
    const body = convertText(host.body, host, { ...tools, find, notes, aliases, host, unlinked });
    const [first] = unlinked.values();
    const cause = `links to what is not published are plain text: ${[...unlinked.keys()].join(", ")}`;
    if (first) tools.report(first, cause, "nothing, or change the new file");
    return body;
  };
}
