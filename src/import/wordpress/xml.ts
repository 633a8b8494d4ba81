// A forgiving reader: exports come from PHP that prints whatever the database and its plugins hold.
import { parser } from "sax";
import { positionAt } from "../../common/diagnostic.ts";
import { UserError } from "../../common/errors.ts";
import type { Report } from "../model.ts";

const MAX_DEPTH = 100;
const CONTROL = /[^\P{Cc}\t\n\r\x7f-\x9f]/gu;
/** Fields that hold HTML, which other programs' exports sometimes leave unescaped. */
const HOLDS_HTML = /^(title|content:encoded|excerpt:encoded|wp:comment_content)$/;

export type XmlNode = {
  name: string;
  attributes: Record<string, unknown>;
  line: number;
  text: string;
  children: XmlNode[];
};

export const childrenOf = (node: XmlNode, name: string): XmlNode[] =>
  node.children.filter((child) => child.name === name);

export const childOf = (node: XmlNode, name: string): XmlNode | undefined =>
  node.children.find((child) => child.name === name);

export const field = (node: XmlNode, name: string): string => childOf(node, name)?.text.trim() ?? "";

export function notAnExport(file: string): UserError {
  return new UserError(
    `${file} is not a WordPress export`,
    "make one under Tools → Export, and unzip it if need be",
  );
}

/** The `<rss>` element. What stands before it is never parsed, so no entity is ever defined or fetched. */
export function parseRss(whole: string, file: string, report: Report): XmlNode {
  const start = whole.search(/<rss[\s>]/);
  if (start < 0) throw notAnExport(file);
  const at = (offset: number) => ({ file, line: positionAt(whole, offset).line });
  const entity = whole.lastIndexOf("<!ENTITY", start);
  if (entity >= 0)
    report(
      at(entity),
      "the export defines entities, which stay as they are written",
      "replace them in the posts",
    );
  const control = whole.search(CONTROL);
  if (control >= 0)
    report(
      at(control),
      "control characters were removed, here and wherever they stand",
      "check this line's text",
    );

  const text = whole.slice(start).replace(CONTROL, "");
  const firstLine = at(start).line;
  const sax = parser(false, { keepCase: true, noscript: true, maxBufferLength: Number.MAX_SAFE_INTEGER });
  const open: { node: XmlNode; from: number }[] = [];
  let rss: XmlNode | undefined;

  sax.onopentag = ({ name, attributes }) => {
    const node = { name, attributes, line: firstLine + sax.line, text: "", children: [] };
    if (open.length >= MAX_DEPTH) {
      throw new UserError(
        `${file}:${node.line}: elements are nested over ${MAX_DEPTH} deep`,
        "export the blog again",
      );
    }
    open.at(-1)?.node.children.push(node);
    open.push({ node, from: sax.position });
  };
  sax.ontext = sax.oncdata = (part) => {
    const node = open.at(-1)?.node;
    if (node) node.text += part;
  };
  sax.onclosetag = () => {
    const closed = open.pop();
    if (!closed) return;
    const { node, from } = closed;
    if (HOLDS_HTML.test(node.name) && node.children.length > 0) {
      node.text = text.slice(from, sax.startTagPosition - 1).replace(/<!\[CDATA\[|\]\]>/g, "");
    }
    if (sax.tag?.isImplicitlyClosed && /^(item|channel|wp:.*|.*:encoded)$/.test(node.name)) {
      const cause = `${file}:${node.line}: <${node.name}> is never closed`;
      throw new UserError(cause, "close it, or export the blog again");
    }
    if (open.length === 0) rss ??= node;
  };
  sax.onerror = () => void sax.resume();
  sax.write(text);
  if (rss) return rss;
  const { name, line } = open.findLast(({ node }) => node.name === "item")?.node ?? {
    name: "rss",
    line: firstLine,
  };
  throw new UserError(
    `${file}:${at(whole.length).line}: the export ends inside the <${name}> of line ${line}, so it was cut short`,
    "export the blog again; if it is large, one year or one author at a time",
  );
}
