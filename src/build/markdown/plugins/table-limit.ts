import type { Parents, Table } from "mdast";
import type { RemarkStep } from "../context.ts";
import { contextOf } from "../context.ts";

/** Short rows are filled up, so a few kilobytes can make a million cells. */
const MAX_CELLS = 200_000;

function oversized({ children }: Parents): Table[] {
  return children.flatMap((node) => {
    if (node.type !== "table") return "children" in node && node.type !== "paragraph" ? oversized(node) : [];
    return node.children.length * (node.children[0]?.children.length ?? 0) > MAX_CELLS ? node : [];
  });
}

export function remarkTableLimit(): RemarkStep {
  return (tree, file) => {
    const { report, at } = contextOf(file);
    for (const table of oversized(tree)) {
      report.error(
        at(table),
        `the table has more than ${MAX_CELLS.toLocaleString("en")} cells`,
        "split it, or link to the data as a file",
      );
      table.children = [];
    }
  };
}
