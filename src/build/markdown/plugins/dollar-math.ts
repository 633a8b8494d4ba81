// Ours, since remark-math takes `$5 and $10` for a formula.
// TeX is full of characters that markdown reads, and prose of dollars that are not math. So the text is parsed
// as if there were no math, to learn where code is. Only if a formula is then found is it masked and parsed again.

import type { Nodes, Parents, PhrasingContent, Root } from "mdast";
import type { Processor } from "unified";
import type { Point } from "unist";
import type { RemarkStep } from "../context.ts";
import type { Parse } from "../parser.ts";
import { parserOf } from "../reparse.ts";
import { type Range, surveyProse } from "../verbatim.ts";

type Formula = Range & { tex: string; isDisplay: boolean };

const DISPLAY =
  /(?<=^[ \t>]{0,40}(?:[-*+] +|\d+[.)] +)?)\$\$(?!\$)((?:[^$\\]|\\[\s\S]|\$(?!\$))+)\$\$(?=[ \t]*$)/gm;
// Pandoc's rule, and no word on the outer side: "$5 and $10", "$HOME/$USER" and "US$5" are text.
const INLINE =
  /(?<![\\$a-z\d])(?:\$`([^`]+)`\$|\$\$((?:[^$\\]|\\.)+)\$\$(?!\$)|\$(?![\s),.;:"'])((?:[^$\\]|\\.)+)(?<![\s("])\$(?![${(]|(?!(?:th|s)\b)[a-z\d]))/gis;
/** LaTeX's own, also with the doubled backslashes that other generators need. An environment keeps its name. */
const LATEX_DISPLAY =
  /(?<=^[ \t>]{0,40})(?:\\{1,2}\[((?:(?!\\{1,2}\]|\n\s*\n).)+)\\{1,2}\]|(\\begin\{(?:equation|align|alignat|gather|multline)\*?\}(?:(?!\n\s*\n).)+?\\end\{(?:equation|align|alignat|gather|multline)\*?\}))(?=[ \t]*$)/gms;
const LATEX_INLINE = /\\{1,2}\(((?:(?!\\{1,2}[()]).){1,1000})\\{1,2}\)/gs;
/** In markdown these also escape a bracket, so what they hold must look like a formula. */
const TEX = /\\[a-z]|(?<!\\)[_^{]|^\s*[a-z]\s*$|^(?!.*[a-z]{4}).*(?:[=<>+]|[a-z]\()/is;
const SIGNS = /\$|\\[([]|\\begin/;
const PROSE = /^\d[\d,.]*\s+[a-z]{2,}\s|<\/|`/i;

// A mask is `$`, a private character that numbers the formula, filler, and `$`.
const FIRST_MARK = 0xe000;
const MARKS = 6400;
const FILLER = "\ufdd0";
const MASK = /\$([\ue000-\uf8ff])[\ufdd0\s]*\$/g;
const markOf = (index: number): string => String.fromCharCode(FIRST_MARK + (index % MARKS));

/** Matches what the quotes round an offset put before each later line. */
function linePrefix(source: string, offset: number): RegExp {
  const line = source.slice(source.lastIndexOf("\n", offset) + 1, offset);
  const depth = (/^[ \t>]*/.exec(line)?.[0] ?? "").split(">").length - 1;
  return new RegExp(`(\\n(?:[ \\t]*>){0,${depth}}[ \\t]*)`);
}

const linesOf = (text: string, source: string, offset: number): string[] =>
  text.includes("\n") ? text.split(linePrefix(source, offset)) : [text];

function findFormulas(tree: Root, source: string, withDollars: boolean): Formula[] {
  const { blocks, verbatim } = surveyProse(tree, source, SIGNS);
  const formulas: Formula[] = [];
  function search(pattern: RegExp, within: Range): void {
    const text = source.slice(within.start, within.end);
    const isDisplay = pattern === DISPLAY || pattern === LATEX_DISPLAY;
    const isLatex = pattern === LATEX_DISPLAY || pattern === LATEX_INLINE;
    pattern.lastIndex = 0;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const start = within.start + match.index;
      const end = start + match[0].length;
      const written = match[1] ?? match[2] ?? match[3] ?? "";
      const isProse = isLatex
        ? !TEX.test(written) || written.includes("`")
        : isDisplay
          ? written.includes("`")
          : !match[1] && PROSE.test(written);
      if (verbatim[start] || verbatim[end - 1] || isProse || !written.trim()) {
        pattern.lastIndex = match.index + 1;
        continue;
      }
      const lines = linesOf(written, source, start).filter((_, index) => index % 2 === 0);
      formulas.push({ start, end, tex: lines.join("\n").trim(), isDisplay });
      verbatim.fill(1, start, end);
    }
  }
  if (blocks.length === 0) return [];
  const patterns: [RegExp, Range[]][] = [
    [DISPLAY, [{ start: 0, end: source.length }]],
    [INLINE, blocks],
    [LATEX_DISPLAY, [{ start: 0, end: source.length }]],
    [LATEX_INLINE, blocks],
  ];
  const isSought = [
    withDollars && source.includes("$$"),
    withDollars,
    /\\(\[|begin)/.test(source),
    source.includes("\\("),
  ];
  for (const [pattern, ranges] of patterns.filter((_, index) => isSought[index]))
    for (const range of ranges) search(pattern, range);
  return formulas.sort((a, b) => a.start - b.start);
}

/** Keeps every line and column, so that positions hold. */
function mask(source: string, formulas: readonly Formula[]): string {
  let masked = "";
  let from = 0;
  formulas.forEach(({ start, end }, index) => {
    const parts = linesOf(source.slice(start + 2, end - 1), source, start);
    const filled = parts.map((part, at) => (at % 2 ? part : FILLER.repeat(part.length || Math.min(at, 1))));
    masked += `${source.slice(from, start)}$${markOf(index)}${filled.join("")}$`;
    from = end;
  });
  return masked + source.slice(from);
}

function unmask(tree: Root, source: string, formulas: readonly Formula[]): void {
  let next = 0;
  const point = { line: 1, lineStart: 0 };
  function pointAt(offset: number): Point {
    for (
      let at = source.indexOf("\n", point.lineStart);
      at !== -1 && at < offset;
      at = source.indexOf("\n", at + 1)
    ) {
      point.line++;
      point.lineStart = at + 1;
    }
    return { line: point.line, column: offset - point.lineStart + 1, offset };
  }
  function restore(mark: string): PhrasingContent {
    while (markOf(next) !== mark) next++;
    const formula = formulas[next++];
    if (!formula) return { type: "text", value: `$${mark}$` };
    const { tex: value, isDisplay, start, end } = formula;
    // The markup that remark-math makes, so that plugins written for it work.
    const className = ["language-math", isDisplay ? "math-display" : "math-inline"];
    return {
      type: "inlineCode",
      value,
      data: { hProperties: { className }, hChildren: [{ type: "text", value }] },
      position: { start: pointAt(start), end: pointAt(end) },
    };
  }
  function visit(parent: Parents): void {
    parent.children = parent.children.flatMap((child: Nodes): Nodes[] => {
      if ("children" in child) visit(child);
      if (child.type !== "text" || !child.value.includes("$")) return [child];
      return child.value
        .split(MASK)
        .flatMap((value, at): Nodes[] => (at % 2 ? [restore(value)] : value ? [{ ...child, value }] : []));
    }) as Parents["children"];
  }
  visit(tree);
}

const hasTwoDollars = (source: string): boolean => source.indexOf("$") !== source.lastIndexOf("$");

/** Given the source's `tree`, gives one in which each formula is code of the language "math". Nothing if there is none. */
export function parseWithMath(
  source: string,
  tree: Root,
  parse: Parse,
  withDollars: boolean,
): Root | undefined {
  if (!(withDollars && hasTwoDollars(source)) && !/\\([)\]]|end\{)/.test(source)) return undefined;
  const formulas = findFormulas(tree, source, withDollars);
  if (formulas.length === 0) return undefined;
  const masked = parse(mask(source, formulas));
  unmask(masked, source, formulas);
  return masked;
}

/** Reads `$..$`, `$$..$$` and GitHub's backtick form, unless told not to, and LaTeX's `\(..\)` and `\[..\]`. */
export function remarkDollarMath(this: Processor, { dollarMath }: { dollarMath: boolean }): RemarkStep {
  return (tree, file) => parseWithMath(String(file), tree, parserOf(this, file), dollarMath) ?? tree;
}
