// What the feed parser does not tell: where each entry stands in the file.
import { positionAt } from "../../common/diagnostic.ts";
import type { HtmlOptions } from "../html/options.ts";

export type EntrySource = { line: number; text: string };

function sourcesAt(text: string, offsets: number[]): EntrySource[] {
  let line = 1;
  return offsets.map((offset, at) => {
    line += text.slice(offsets[at - 1] ?? 0, offset).split("\n").length - 1;
    return { line, text: text.slice(offset, offsets[at + 1]) };
  });
}

export function xmlSources(text: string): EntrySource[] {
  const offsets: number[] = [];
  for (const found of text.matchAll(
    /<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|<!--[\s\S]*?(?:-->|$)|<(?:atom:)?(item|entry)[\s>]/gi,
  )) {
    if (found[1]) offsets.push(found.index);
  }
  return sourcesAt(text, offsets);
}

/** The text must be sound JSON. */
export function jsonSources(text: string): EntrySource[] {
  const offsets: number[] = [];
  let depth = 0;
  let isInString = false;
  let key = 0;
  for (const { 0: mark, index } of text.matchAll(/\\.|["{}[\]]/g)) {
    if (mark === '"') {
      isInString = !isInString;
      if (isInString && depth === 1) key = index;
    } else if (!isInString) {
      depth += mark === "{" || mark === "[" ? 1 : -1;
      if (mark === "{" && depth === 3 && text.startsWith('"items"', key)) offsets.push(index);
    }
  }
  return sourcesAt(text, offsets);
}

/** Blanks out a document type, so that no entity of the file's own is ever fetched or expanded. */
export function withoutEntities(text: string, report: NonNullable<HtmlOptions["report"]>): string {
  const root = Math.max(0, text.search(/<(\w+:)?(rss|feed|rdf)[\s>]/i));
  const start = text.slice(0, root).search(/<!DOCTYPE/i);
  if (start === -1) return text;
  const type = text.slice(start, root);
  if (type.includes("<!ENTITY")) {
    report(
      positionAt(text, start).line,
      "the feed defines entities, which were not expanded",
      "replace each &name; in the posts by hand",
    );
  }
  return text.slice(0, start) + type.replace(/[^\n]+/g, "") + text.slice(root);
}
