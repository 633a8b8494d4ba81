import { cssColour, hexOf, isDark, legible, mapPair, type Pair } from "./colours.ts";
import type { Token } from "./lines.ts";

export const ESC = "\x1b";

/** A control sequence, a command such as a hyperlink, or any shorter escape. */
const ESCAPE = new RegExp(
  `${ESC}(?:\\[([0-?]*)[ -/]*([@-~])|\\][^\x07${ESC}]*(?:\x07|${ESC}\\\\)?|[ -/]*[0-~]?)`,
  "g",
);

const BASIC_COLOURS = (
  "#24292f #e5484d #2da44e #d4a72c #3b8eea #bc6bd9 #1fa8b8 #b1bac4 " +
  "#6e7781 #ff7b72 #56d364 #e3b341 #79c0ff #d2a8ff #56d4dd #f0f6fc"
).split(" ");

type Pen = {
  colour?: string;
  background?: string;
  bold?: boolean;
  dim?: boolean;
  italic?: boolean;
  underline?: boolean;
  inverse?: boolean;
  strike?: boolean;
};

const SWITCHES: Record<number, Pen> = {
  1: { bold: true },
  2: { dim: true },
  3: { italic: true },
  4: { underline: true },
  7: { inverse: true },
  9: { strike: true },
  22: { bold: false, dim: false },
  23: { italic: false },
  24: { underline: false },
  27: { inverse: false },
  29: { strike: false },
  39: { colour: undefined },
  49: { background: undefined },
};

/** An editor makes the escape character hard to type, so people spell it. */
export const unspellEscapes = (text: string): string =>
  text.replace(/(?:\\(?:e|x1b|u001b|u\{1b\}|0?33)|\^\[|␛)(?=\[)/gi, ESC);

export const stripEscapes = (text: string): string => text.replace(ESCAPE, "");

function indexedColour(index: number): string | undefined {
  if (index < 16 || index > 255) return BASIC_COLOURS[index];
  if (index >= 232) return hexOf(Array(3).fill(8 + (index - 232) * 10));
  const levels = [36, 6, 1].map((place) => Math.floor((index - 16) / place) % 6);
  return hexOf(levels.map((level) => level && 55 + level * 40));
}

function changed(before: Pen, parameters: string): Pen {
  const codes = parameters
    .replace(/\b4:(\d)/g, (_, kind) => (kind === "0" ? "24" : "4"))
    .replaceAll("::", ":")
    .split(/[;:]/, 64)
    .map(Number);
  const next = (): number => Math.min(codes.shift() || 0, 255);
  let pen = { ...before };
  while (codes.length > 0) {
    const code = next();
    if (code === 0) pen = {};
    else if (code === 38 || code === 48 || code === 58) {
      const colour = next() === 5 ? indexedColour(next()) : hexOf([next(), next(), next()]);
      if (code !== 58) pen[code === 38 ? "colour" : "background"] = colour;
    } else if (/^(3|4|9|10)[0-7]$/.test(String(code))) {
      pen[code % 60 < 40 ? "colour" : "background"] = BASIC_COLOURS[(code % 10) + (code >= 90 ? 8 : 0)];
    } else Object.assign(pen, SWITCHES[code]);
  }
  return pen;
}

function styleOf(pen: Pen, backdrop: Pair<string>): string | undefined {
  const grey = "#808080";
  const colour = pen.inverse ? pen.background : (pen.colour ?? (pen.dim ? grey : undefined));
  const background = pen.inverse ? (pen.colour ?? "#b1bac4") : pen.background;
  const rules = [
    background
      ? `color:${legible(colour ?? (isDark(background) ? "#fff" : "#000"), background)};background:${background}`
      : colour && `color:${cssColour(mapPair(backdrop, (behind) => legible(colour, behind)))}`,
    pen.bold && "font-weight:bold",
    pen.italic && "font-style:italic",
    (pen.underline || pen.strike) && `text-decoration:${pen.underline ? "underline" : "line-through"}`,
  ];
  return rules.filter(Boolean).join(";") || undefined;
}

/** Colours the lines of one block in turn, since a colour lasts until it is reset. */
export function createAnsiPainter(backdrop: Pair<string>): (line: string) => Token[] {
  let pen: Pen = {};
  let style: string | undefined;
  return (line) => {
    const tokens: Token[] = [];
    let done = 0;
    for (const { 0: sequence, 1: parameters = "", 2: command, index } of line.matchAll(ESCAPE)) {
      tokens.push({ text: line.slice(done, index), style });
      done = index + sequence.length;
      if (command !== "m") continue;
      pen = changed(pen, parameters);
      style = styleOf(pen, backdrop);
    }
    return [...tokens, { text: line.slice(done), style }];
  };
}
