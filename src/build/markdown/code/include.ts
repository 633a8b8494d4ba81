import { posix } from "node:path";
import type { Position } from "../../../common/diagnostic.ts";
import { fileOf } from "../../content/document.ts";
import type { RenderContext } from "../context.ts";
import { dedent, type Line } from "./lines.ts";
import { parseRanges, within } from "./ranges.ts";

const FROM_ROOT = /^(<rootDir>|@)?\//;

/** mdBook's `ANCHOR: name` and editors' `#region name`, each alone in a comment. */
const REGION_MARK = /^\W*(?:(ANCHOR:|(?<=#)region)|ANCHOR_END:|(?<=#)endregion)(?: +([\w-]+))?[^\w]*$/;

type Problem = [cause: string, fix: string];

function region(lines: Line[], name: string, file: string): { lines: Line[] } | { problem: Problem } {
  const marks = lines.map(({ text }) => (/ANCHOR|region/.test(text) ? REGION_MARK.exec(text) : null));
  const start = marks.findIndex((mark) => mark?.[1] && mark[2] === name);
  let depth = 0;
  const end = marks.findIndex((mark, index) => {
    if (!mark || index <= start) return false;
    depth += mark[1] ? 1 : -1;
    return !mark[1] && (mark[2] ? mark[2] === name : depth < 0);
  });
  if (start >= 0 && end >= 0) return { lines: lines.filter((_, at) => at > start && at < end && !marks[at]) };
  return {
    problem: [
      `${file} has no lines or region "${name}"`,
      `give lines such as 3-10, or put the comments "#region ${name}" and "#endregion" in the file`,
    ],
  };
}

function select(lines: Line[], part: string, file: string): ReturnType<typeof region> {
  const ranges = parseRanges(part);
  if (!ranges) return region(lines, part, file);
  const fits = ([first, last]: [number, number]): boolean =>
    first >= 1 && first <= last && (last === Infinity ? first : last) <= lines.length;
  if (ranges.every(fits)) return { lines: within(lines, ranges) };
  return {
    problem: [`${file} has no lines ${part}`, `give lines from 1 to ${lines.length}, the lower number first`],
  };
}

/** The lines of `main.rs`, `main.rs#L3-L9` or `main.rs#region`, numbered as in the file. */
export async function includeLines(
  written: string,
  writtenPart: string | undefined,
  position: Position,
  { input, lookups, report, result }: RenderContext,
): Promise<Line[]> {
  const [, path = written, fragment] = /^(.+)#([\w,-]+)$/.exec(written.replaceAll("\\", "/")) ?? [];
  const slashed = path.replaceAll("\\", "/");
  const folder = FROM_ROOT.test(slashed) ? "." : posix.dirname(fileOf(input.source));
  const file = posix.join(folder, slashed.replace(FROM_ROOT, ""));
  const read = await lookups.readFile(file);
  if ("problem" in read) {
    report.error(
      position,
      `the code cannot be included, because ${file} ${read.problem}`,
      "give the path from this document's folder, or start it with / for the blog's folder",
    );
    return [];
  }
  const all = read.text
    .replace(/\n$/, "")
    .split("\n")
    .map((text, index) => ({ text, number: index + 1 }));
  const part = writtenPart ?? fragment;
  const found = part ? select(all, part, file) : { lines: all };
  if ("problem" in found) {
    report.error(position, ...found.problem);
    return [];
  }
  if (part) dedent(found.lines);
  result.included.push(found.lines.map(({ text }) => text).join("\n"));
  return found.lines;
}
