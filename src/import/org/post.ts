import type { Keyword, OrgData } from "uniorg";
import { parse } from "uniorg-parse/lib/parser.js";
import { visit } from "unist-util-visit";
import { parseDate } from "../../build/content/dates.ts";
import type { HtmlOptions } from "../html/options.ts";
import { htmlToMarkdown } from "../html/to-markdown.ts";
import type { ImportedFront } from "../model.ts";
import { parseOrg } from "./parse.ts";
import { orgToHtml } from "./to-html.ts";
import { dropUnexported } from "./unexported.ts";

type Tools = Required<HtmlOptions> & { timeZone: string; readIncluded(name: string): string | undefined };

function dateOf(keyword: Keyword | undefined, { report, timeZone }: Tools): number | undefined {
  if (!keyword?.value.trim()) return undefined;
  // A timestamp names its weekday in any language.
  const stamp =
    /^[<[]?(\d{4}-\d\d?-\d\d?)(?:\s+[^\s\d>\]]+)?(\s+\d\d?:\d\d(?::\d\d)?)?(?:$|[^>\]]*[>\]])/.exec(
      keyword.value,
    );
  const date = parseDate(
    stamp ? `${stamp[1]}${stamp[2] ?? ""}` : keyword.value.replace(/^[<[]|[>\]]$/g, ""),
    timeZone,
  );
  if ("instant" in date) return date.instant;
  report(keyword.position?.start.line ?? 1, date.cause, date.fix);
  return undefined;
}

/** Reads again what the parser loses: the indentation before an escaping comma, and a table's caption and name. */
function restoreLosses(tree: OrgData, source: string): void {
  const lines = source.split("\n");
  visit(tree, "table", (table) => {
    const affiliated: Record<string, unknown> = {};
    let at = (table.position?.start.line ?? 1) - 1;
    while (/^\s*#\+/.test(lines[at] ?? "")) at++;
    while (/^\s*#\+(caption|name|attr_\w+|results)\b/i.test(lines[--at] ?? "")) {
      const [, key = "", value = ""] = /#\+(\w+)[^:]*:\s*(.*)/.exec(lines[at] ?? "") ?? [];
      const [first] = parse(value).children;
      const isCaption = key.toUpperCase() === "CAPTION" && first?.type === "paragraph";
      if (isCaption) affiliated.CAPTION = [first.children, ...((affiliated.CAPTION as unknown[]) ?? [])];
      else if (key.toUpperCase() !== "CAPTION") affiliated[key.toUpperCase()] = value.trim();
    }
    Object.assign(table, { affiliated });
  });
  visit(tree, (node) => {
    if (node.type !== "src-block" && node.type !== "example-block") return;
    const written = source.slice(node.position?.start.offset, node.position?.end.offset);
    const code = /^[ \t]*#\+begin_(src|example).*\n([\s\S]*?)^[ \t]*#\+end_\1/im.exec(written)?.[2];
    node.value = code?.replace(/^([ \t]*),(?=,*(\*|#\+))/gm, "$1") ?? node.value;
  });
}

/** `#+include: "a.lua" src lua` becomes the code that it showed. */
function includeCode(tree: OrgData, { readIncluded }: Tools): void {
  visit(tree, "keyword", (node) => {
    const [, quoted, bare = "", language] =
      /^(?:"([^"]+)"|(\S+))\s+(?:src\s+(\S+)|example)\s*$/.exec(node.value) ?? [];
    const value = /^include$/i.test(node.key) && (quoted ?? bare) && readIncluded(quoted ?? bare);
    if (value) Object.assign(node, { type: "src-block", language, value });
  });
}

/** The front matter and markdown of one Org file. */
export function convertPost(source: string, tools: Tools): { front: ImportedFront; body: string } {
  const { report, rewriteUrl } = tools;
  const scripts = /^#\+options:.*\^:(nil|t)\b/im.exec(source)?.[1];
  const tree = parseOrg(source, scripts ? scripts === "t" : "{}");
  restoreLosses(tree, source);
  includeCode(tree, tools);
  dropUnexported(tree, source, report);
  const keywords: Keyword[] = [];
  visit(tree, "keyword", (keyword) => void keywords.push(keyword));
  const all = (key: string): Keyword[] => keywords.filter((keyword) => keyword.key === key);
  const said = (key: string): string | undefined =>
    all(key)
      .map(({ value }) => value.trim())
      .join(" ") || undefined;
  const lineOf = (words: string): number =>
    source.slice(0, Math.max(0, source.indexOf(words))).split("\n").length;

  const html = orgToHtml(tree, tools);
  const body = htmlToMarkdown(html, {
    rewriteUrl: (url, { isMedia }) =>
      rewriteUrl(url, {
        isMedia,
        // Only a report needs it, so it is looked up late.
        get line() {
          return lineOf(url.replace(/#.*/, "").replaceAll("%20", " "));
        },
      }),
    report: (line, cause, fix) =>
      report(
        lineOf(/<(script|form|object|embed)[^>]{0,40}/.exec(html.split("\n")[line - 1] ?? "")?.[0] ?? ""),
        cause,
        fix,
      ),
  });
  const image = said("IMAGE");
  const author = said("AUTHOR");
  const front = {
    title: said("TITLE"),
    date: dateOf(all("DATE")[0], tools),
    description: said("DESCRIPTION") ?? said("SUBTITLE"),
    tags: said("FILETAGS")
      ?.split(/[\s:]+/)
      .filter(Boolean),
    authors: author ? [author] : undefined,
    image: image && rewriteUrl(image, { line: lineOf(image), isMedia: true }),
  };
  return { front, body };
}
