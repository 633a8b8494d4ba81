import type { OrgData } from "uniorg";
import { parse } from "uniorg-parse/lib/parser.js";
import { visit } from "unist-util-visit";
import { parseOrg } from "./parse.ts";
import { dropUnexported, type Listener } from "./unexported.ts";

/** Gives an included file's text, or the name under which a later plugin reads it. */
type Include = (name: string) => { value: string; included?: string } | undefined;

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
function includeCode(tree: OrgData, include: Include): void {
  visit(tree, "keyword", (node) => {
    const [, quoted, bare = "", language] =
      /^(?:"([^"]+)"|(\S+))\s+(?:src\s+(\S+)|example)\s*$/.exec(node.value) ?? [];
    const code = /^include$/i.test(node.key) && (quoted ?? bare) && include(quoted ?? bare);
    if (code) Object.assign(node, { type: "src-block", language, ...code });
  });
}

/** The tree of what Emacs would export. */
export function readOrg(source: string, tools: Listener & { include: Include }): OrgData {
  const scripts = /^#\+options:.*\^:(nil|t)\b/im.exec(source)?.[1];
  const tree = parseOrg(source, scripts ? scripts === "t" : "{}");
  restoreLosses(tree, source);
  includeCode(tree, tools.include);
  dropUnexported(tree, source, tools);
  return tree;
}
