import { type Result, verdictOf } from "./result.ts";
import { median } from "./statistics.ts";

const HEADINGS = ["Work", "Tool", "Median", "Range", "Ratio", "Peak", "Busy cores", "Must reach", "Goal", ""];

const figure = (value: number): string => (value >= 100 ? value.toFixed(0) : value.toPrecision(3));

function cellsOf(result: Result): string[] {
  const { work, tool, samples, unit, ratio, peakMegabytes, megabyteLimit, busyCores } = result;
  const bar = (value?: number): string =>
    value === undefined ? "" : `${ratio?.higherIsBetter ? "≥" : "≤"} ${value}`;
  return [
    work,
    tool,
    `${figure(median(samples))} ${unit}`,
    `${figure(Math.min(...samples))}–${figure(Math.max(...samples))}`,
    ratio ? `${ratio.value.toFixed(ratio.value < 0.2 ? 3 : 2)} × ${ratio.of}` : "",
    peakMegabytes === undefined ? "" : `${peakMegabytes.toFixed(0)} MB`,
    busyCores?.toFixed(2) ?? "",
    [bar(ratio?.mustReach), megabyteLimit && `< ${megabyteLimit} MB`].filter(Boolean).join(", "),
    bar(ratio?.goal),
    verdictOf(result) ?? "",
  ];
}

/** As markdown, with the columns lined up. */
export function tableOf(results: readonly Result[]): string {
  const rows = [HEADINGS, ...results.map(cellsOf)];
  const widths = HEADINGS.map((_, column) => Math.max(3, ...rows.map((row) => row[column]?.length ?? 0)));
  const rule = widths.map((width) => "-".repeat(width));
  return rows
    .toSpliced(1, 0, rule)
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(" | ")} |`)
    .join("\n");
}
