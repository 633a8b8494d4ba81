import type { Nodes, Root, Table } from "mdast";
import { oneLine, shorten } from "../../../common/text.ts";
import type { RehypeStep, RemarkStep, RenderContext } from "../context.ts";
import { contextOf } from "../context.ts";
import { reportLeaks } from "../leaks.ts";
import { expectedOf, lossesIn } from "../losses.ts";
import { eachNode } from "../reparse.ts";
import { readSource } from "../written.ts";
import { isOrgFile } from "./formats.ts";

const MAX_NAMED = 10;

/** GFM drops the cells that a row has too many. They join the last one. */
function keepCells({ children: [head, ...rows] }: Table, { report, at }: RenderContext): void {
  const width = head?.children.length ?? 0;
  for (const row of rows) {
    const extra = row.children.splice(width).filter(({ children }) => children.length > 0);
    if (extra.length === 0) continue;
    row.children
      .at(-1)
      ?.children.push(
        ...extra.flatMap(({ children }) => [{ type: "text", value: " | " } as const, ...children]),
      );
    report.warning(
      at(row),
      "the row has more cells than the table has columns, so the rest stand in its last",
      "write \\| for a bar in a cell, also in code",
    );
  }
}

/** Names the definitions that nothing uses and that hold words, and gives all that are not shown. */
function unusedDefinitions(tree: Root, context: RenderContext): Set<Nodes> {
  const used = new Set<string>();
  const definitions: Nodes[] = [];
  eachNode(tree, (node) => {
    if (node.type === "table") keepCells(node, context);
    else if (node.type.endsWith("Reference") && "identifier" in node)
      used.add((node.type === "footnoteReference" ? "^" : "") + node.identifier);
    else if (node.type === "footnoteDefinition" || node.type === "definition") definitions.push(node);
  });
  const unused = new Set<Nodes>();
  for (const node of definitions) {
    // Only the first of a name is shown.
    if (node.type === "footnoteDefinition" && !used.delete(`^${node.identifier}`)) {
      unused.add(node);
      context.report.warning(
        context.at(node),
        `the footnote [^${node.label}] is not shown, since nothing refers to it or it is given twice`,
        "put its mark in the text, or remove it",
      );
    } else if (
      node.type === "definition" &&
      !used.has(node.identifier) &&
      /^[\p{L}\p{P}]+$/u.test(node.url) &&
      !/[/#]|\.\w/.test(node.url)
    ) {
      context.report.warning(
        context.at(node),
        `"[${node.label}]: ${node.url}" reads as the definition of a link, and is not shown`,
        "write \\[ for a plain bracket",
      );
    }
  }
  return unused;
}

/** Names what markdown itself would drop or show as typed, and notes what the page must hold. */
export function remarkLosses(): RemarkStep {
  return (tree, file) => {
    const context = contextOf(file);
    context.expected = expectedOf(tree, unusedDefinitions(tree, context));
    const mayLeak = context.expected.some(
      ({ kind, value }) => kind === "words" && /\[(\^|$)|\](\s*\(|\[)|\)\[/.test(value),
    );
    if (mayLeak && !isOrgFile(file))
      reportLeaks(
        readSource({ body: String(file), linesAbove: context.input.linesAbove }, tree),
        context.report,
      );
  };
}

export function rehypeLosses(): RehypeStep {
  return (tree, file) => {
    const { expected = [], excused, result, report, at } = contextOf(file);
    const byLine = Map.groupBy(
      lossesIn(tree, expected, [result.title ?? "", ...excused]),
      ({ line }) => line,
    );
    for (const [index, [line, lost]] of [...byLine].slice(0, MAX_NAMED).entries()) {
      const start = { line, column: 1 };
      const what = lost
        .slice(0, 3)
        .map(({ kind, value }) => `the ${kind} "${shorten(oneLine(value), 60)}"`)
        .join(" and ");
      const more =
        index === MAX_NAMED - 1 && byLine.size > MAX_NAMED
          ? `, and parts of ${byLine.size - MAX_NAMED} more lines`
          : "";
      report.warning(
        at({ type: "text", position: { start, end: start } }),
        `the page lacks ${what}${more}`,
        "look for a tag or comment that is never closed, here or above, or for a plugin that removes it",
      );
    }
  };
}
