import type { Element } from "hast";
import type { AlignType, Table } from "mdast";
import { isBlank, isElement, onlyChild } from "../../common/hast.ts";
import { phrasing, trimmed } from "./inline.ts";
import { isBlock } from "./tags.ts";

function contentOf(cell: Element): Element["children"] {
  const only = onlyChild(cell);
  return isElement(only, "p", "div") ? only.children : cell.children;
}

function alignOf({ properties: { align, style, className } }: Element): AlignType {
  const found = /(?:^|text-align[:-]\s*)(left|right|center)/.exec(`${align} ${style} ${className}`);
  return (found?.[1] as AlignType | undefined) ?? null;
}

/** A GFM table, if that can say it all: one row of headings, no merged cells, no caption, a line in each cell. */
export function simpleTable(table: Element): Table | undefined {
  const rows = table.children
    .flatMap((part) => (isElement(part, "thead", "tbody", "tfoot") ? part.children : [part]))
    .filter((row) => !isBlank(row) && !isElement(row, "colgroup"));
  if (!rows.every((row) => isElement(row, "tr"))) return undefined;
  const cells = rows.map((row) => row.children.filter((cell) => isElement(cell, "th", "td")));
  const [head = []] = cells;
  const hasHead = table.children.some((part) => isElement(part, "thead"));
  const fits = (cell: Element, row: number): boolean =>
    (row === 0 ? hasHead || cell.tagName === "th" : cell.tagName === "td") &&
    Number(cell.properties.colSpan ?? 1) * Number(cell.properties.rowSpan ?? 1) === 1 &&
    !contentOf(cell).some(isBlock);
  if (
    head.length === 0 ||
    !cells.every((row, at) => row.length <= head.length && row.every((cell) => fits(cell, at)))
  )
    return undefined;
  return {
    type: "table",
    align: head.map(alignOf),
    children: cells.map((row) => ({
      type: "tableRow",
      children: row.map((cell) => ({ type: "tableCell", children: trimmed(phrasing(contentOf(cell))) })),
    })),
  };
}
