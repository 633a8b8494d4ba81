// What other writing systems need of a paragraph.

import type { Parents, Text } from "hast";
import { directionOf } from "../../../words/language.ts";
import type { RehypeStep } from "../context.ts";
import { contextOf } from "../context.ts";
import type { TextRun } from "../text-runs.ts";
import { isVerbatim, textRuns } from "../text-runs.ts";

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdcf\ufe70-\ufefc]/g;
const UNSPACED = "[\\u0e00-\\u0eff\\u2e80-\\u312f\\u3190-\\u9fff\\uf900-\\ufaff\\uff00-\\uff9f]";
const WRAP = new RegExp(`(?<=${UNSPACED})\\n(?=${UNSPACED})`, "g");
const HAS_UNSPACED = new RegExp(UNSPACED);
const BLOCKS = /^(p|[ou]l|li|blockquote|h\d|figcaption|d[ldt]|t[dh]|summary)$/;

/** By most of its letters, since a sentence may well open with a foreign name. Code has no say. */
function directionOfText(node: Parents): "ltr" | "rtl" | undefined {
  const prose = textRuns({ type: "root", children: node.children })
    .flat()
    .map((part) => (typeof part === "string" ? "" : part.value))
    .join("");
  const [letters, fromRight] = [/\p{L}/gu, RIGHT_TO_LEFT].map(
    (pattern) => prose.match(pattern)?.length ?? 0,
  ) as [number, number];
  return letters === 0
    ? undefined
    : fromRight * 3 > letters
      ? "rtl"
      : fromRight === 0 || fromRight * 10 < letters
        ? "ltr"
        : undefined;
}

function markDirections(parent: Parents, around: string): void {
  for (const node of parent.children) {
    if (node.type !== "element" || isVerbatim(node)) continue;
    const own = BLOCKS.test(node.tagName) && !node.properties.dir ? directionOfText(node) : undefined;
    if (own && own !== around) node.properties.dir = own;
    markDirections(node, String(node.properties.dir ?? around));
  }
}

/** A browser shows a line break as a space, where Chinese, Japanese and Thai have none. */
function unwrap(run: TextRun): void {
  const valueOfPart = (part: Text | string | undefined): string =>
    typeof part === "string" ? part : (part?.value ?? "");
  for (const [index, part] of run.entries()) {
    if (typeof part === "string" || !part.value.includes("\n")) continue;
    const [before, after] = [
      valueOfPart(run[index - 1]).at(-1) ?? " ",
      valueOfPart(run[index + 1])[0] ?? " ",
    ];
    part.value = (before + part.value + after).replace(WRAP, "").slice(1, -1);
  }
}

export function rehypeWritingSystems(): RehypeStep {
  return (tree, file) => {
    const { body, lang } = contextOf(file).input;
    if (HAS_UNSPACED.test(body)) textRuns(tree).forEach(unwrap);
    if (directionOf(lang) === "rtl" || body.search(RIGHT_TO_LEFT) >= 0)
      markDirections(tree, directionOf(lang));
  };
}
