import type { Typeface } from "./typeface.ts";

export const LINE_HEIGHT = 1.16;
const SIZES = [88, 76, 66, 58, 50];

type Measure = (text: string) => number;

let graphemes: Intl.Segmenter | undefined;

function lettersOf(text: string): string[] {
  // Slow to make, and most titles never need it.
  graphemes ??= new Intl.Segmenter("en");
  return Array.from(graphemes.segment(text), ({ segment }) => segment);
}

/** Cuts a line to a width, with an ellipsis. */
export function clip(text: string, width: number, measure: Measure): string {
  if (measure(text) <= width) return text;
  const letters = lettersOf(text);
  const clipped = (): string => `${letters.join("").trimEnd()}…`;
  while (letters.length > 0 && measure(clipped()) > width) letters.pop();
  return clipped();
}

/** Breaks at spaces, and inside a word only when it is wider than a line. */
function wrap(text: string, width: number, measure: Measure): string[] {
  const lines: string[] = [];
  let line = "";
  for (const word of text.split(" ")) {
    const pieces = measure(word) > width ? lettersOf(word) : [word];
    for (const [index, piece] of pieces.entries()) {
      const longer = line && index === 0 ? `${line} ${piece}` : line + piece;
      const overflows = line !== "" && measure(longer) > width;
      if (overflows) lines.push(line);
      line = overflows ? piece : longer;
    }
  }
  return [...lines, line];
}

/** The largest size at which a title fits a box, in lines of about one length. */
export function fitTitle(
  title: string,
  { width, height }: { width: number; height: number },
  typeface: Typeface,
): { size: number; lines: string[] } {
  let fitted = { size: 0, lines: [title] };
  for (const size of SIZES) {
    const measure: Measure = (text) => typeface.widthOf(text, size);
    const room = Math.floor(height / (size * LINE_HEIGHT));
    const widestWord = Math.max(...title.split(" ").map(measure));
    let lines = wrap(title, width, measure);
    if (lines.length <= room && widestWord <= width) {
      for (let narrower = width - 60; lines.length > 1 && narrower >= widestWord; narrower -= 60) {
        const balanced = wrap(title, narrower, measure);
        if (balanced.length > lines.length) break;
        lines = balanced;
      }
      return { size, lines };
    }
    const last = lines.slice(room - 1).join(" ");
    fitted = { size, lines: [...lines.slice(0, room - 1), clip(last, width, measure)].filter(Boolean) };
  }
  return fitted;
}
