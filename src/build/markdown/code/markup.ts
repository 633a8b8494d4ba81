import type { Element, ElementContent } from "hast";
import { element, text } from "../../../common/hast.ts";
import type { Say } from "../../../words/words.ts";
import type { Line, Token } from "./lines.ts";
import type { WordMarks } from "./words.ts";

const showsOnSpaces = (style = ""): boolean => style.includes("background") || style.includes("decoration");

/** As few spans as will look the same: neighbours are merged, and a space takes any colour. */
export function tokenNodes(tokens: readonly Token[]): ElementContent[] {
  const merged: Token[] = [];
  for (const token of tokens) {
    if (!token.text) continue;
    const last = merged.at(-1);
    const isBlank = !token.text.trim() && !showsOnSpaces(token.style);
    if (last && (last.style === token.style || (isBlank && !showsOnSpaces(last.style))))
      last.text += token.text;
    else merged.push({ text: token.text, style: isBlank ? undefined : token.style });
  }
  return merged.map(({ text: value, style }) =>
    style ? element("span", { style }, [text(value)]) : text(value),
  );
}

/** Splits a line's tokens where a marked word begins or ends. */
function markedNodes(tokens: readonly Token[], marks: WordMarks): ElementContent[] {
  const runs: { mark: WordMarks[number]; tokens: Token[] }[] = [];
  let offset = 0;
  for (const token of tokens) {
    for (const character of token.text) {
      const mark = marks[offset];
      if (runs.length === 0 || runs.at(-1)?.mark !== mark) runs.push({ mark, tokens: [] });
      runs.at(-1)?.tokens.push({ text: character, style: token.style });
      offset += character.length;
    }
  }
  return runs.flatMap((run) =>
    run.mark ? element(run.mark, {}, tokenNodes(run.tokens)) : tokenNodes(run.tokens),
  );
}

type Painted = ReadonlyMap<Line, Token[]>;

export type Listing = {
  lines: readonly Line[];
  words: ReadonlyMap<Line, WordMarks>;
  isNumbered: boolean;
};

/** Whether lines need elements of their own, for a gutter or a background. */
export const hasGutter = ({ lines, isNumbered }: Listing): boolean =>
  isNumbered || lines.some((line) => line.mark);

export function codeNodes(lines: readonly Line[], listing: Listing, painted: Painted): ElementContent[] {
  const tokensOf = (line: Line): Token[] => painted.get(line) ?? [{ text: line.text }];
  const isLined = hasGutter(listing);
  if (!isLined && listing.words.size === 0 && !lines.some((line) => line.prompt || line.isOutput)) {
    const tokens: Token[] = [];
    for (const line of lines) {
      for (const token of tokensOf(line)) tokens.push(token);
      tokens.push({ text: "\n" });
    }
    return tokenNodes(tokens);
  }
  return lines.flatMap((line) => {
    const marks = listing.words.get(line);
    let nodes = [...(marks ? markedNodes(tokensOf(line), marks) : tokenNodes(tokensOf(line))), text("\n")];
    if (line.prompt) nodes.unshift(element("span", { className: ["prompt"] }, [text(line.prompt)]));
    if (line.isOutput) nodes = [element("samp", {}, nodes)];
    if (!isLined) return nodes;
    const dataLine = listing.isNumbered ? line.number : undefined;
    return element(line.mark ?? "span", { className: ["line"], dataLine }, nodes);
  });
}

/** Fills in `pre`. HTML allows no `details` there, so a block with folds is several, in one that scrolls. */
export function listingElement(
  pre: Element,
  code: Element,
  all: readonly Line[],
  nodesOf: (lines: readonly Line[]) => ElementContent[],
  say: Say,
): Element {
  const filled = (lines: readonly Line[], properties: Element["properties"]): Element =>
    element("pre", properties, [element("code", { className: code.properties.className }, nodesOf(lines))]);
  if (!all.some((line) => line.isFolded)) {
    return element("pre", pre.properties, [element("code", code.properties, nodesOf(all))]);
  }
  const runs: Line[][] = [];
  for (const line of all) {
    if (runs.length === 0 || runs.at(-1)?.[0]?.isFolded !== line.isFolded) runs.push([]);
    runs.at(-1)?.push(line);
  }
  const parts = runs.map((run) => {
    if (!run[0]?.isFolded) return filled(run, {});
    const label = text(say("foldedLines", { count: run.length }));
    return element("details", {}, [
      element("summary", { dataPagefindIgnore: true }, [label]),
      filled(run, {}),
    ]);
  });
  return element("div", { ...pre.properties, className: ["code-folds"] }, [element("div", {}, parts)]);
}

/** It has no text of its own, which would turn up in searches and selections. */
export function copyButton(say: Say): Element {
  return element("button", {
    type: "button",
    className: ["code-copy"],
    hidden: true,
    ariaLabel: say("copy"),
    dataCopied: say("copied"),
  });
}
