import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Node, Parent } from "unist";
import { positionAt } from "../../common/diagnostic.ts";
import type { Parse } from "./parser.ts";

export const MAX_DEPTH = 200;

/** A line that opens more quotes or lists than the limit: the first 250 marks, and then the others. */
const TOWER = /^((?:[ \t]*(?:>|[-*+][ \t]|\d{1,9}[.)][ \t])){250})[-*+>\d.) \t]+/gm;

/** With fewer marks of emphasis and links, a text cannot be deep enough to overflow the native parser's stack. */
const SAFE_MARKS = 20_000;

/** The first node that lies more than `levels` below this one. */
export function tooDeep(node: Node | Parent, levels = MAX_DEPTH): Node | undefined {
  if (levels < 0) return node;
  if (!("children" in node)) return undefined;
  for (const child of node.children) {
    const found = tooDeep(child, levels - 1);
    if (found) return found;
  }
  return undefined;
}

function firstUnsafeMark(text: string): number | undefined {
  if (text.length <= SAFE_MARKS) return undefined;
  const mark = /[*_~[]/g;
  for (let count = 0; mark.test(text); count++) if (count === SAFE_MARKS) return mark.lastIndex - 1;
  return undefined;
}

/** An overflow in native code cannot be caught, so the text is tried in a process that may die of it. */
function killsParser(text: string): boolean {
  const script = fileURLToPath(new URL("./trial-parse.ts", import.meta.url));
  const { status, error } = spawnSync(process.execPath, [script], {
    input: text,
    stdio: ["pipe", "ignore", "ignore"],
  });
  return !error && status !== 0;
}

/** Where the text is nested so deep that parsing it would take minutes or end the process. */
export function tooDeepToParse(text: string, parse: Parse): Node | undefined {
  // Only parsing can tell whether such a line is code, so it is first cut to just past the limit.
  const cut = text.replace(TOWER, "$1");
  const unsafe = firstUnsafeMark(cut);
  if (unsafe !== undefined && killsParser(cut)) {
    const start = positionAt(cut, unsafe);
    return { type: "text", position: { start, end: start } };
  }
  return cut.length < text.length ? tooDeep(parse(cut)) : undefined;
}
