import { linesIn } from "../../common/text.ts";
export type Tag = {
  /** `{{` for a value and `{#` for a comment of Nunjucks. */
  name: string;
  markup: string;
  written: string;
  line: number;
  trimsBefore: boolean;
  trimsAfter: boolean;
  /** Between it and its end tag, for those that have one. */
  inner?: { text: string; line: number };
};

const CLOSERS: Record<string, string> = { "{{": "}}", "{%": "%}", "{#": "#}" };
const PAIRED = new Set(["raw", "verbatim", "comment", "highlight"]);

/** Cuts a template into text and tags. It knows no markdown: tags in code count, as they did in the old engine. */
export function* tokenize(text: string, firstLine: number, isNunjucks: boolean): Generator<string | Tag> {
  const openers = isNunjucks ? /\{[{%#]/g : /\{[{%]/g;
  // Remembered, so that a file of openers is not searched once for each.
  const neverClosed = new Set<string>();
  let done = 0;
  let line = firstLine;
  for (let opener = openers.exec(text); opener; opener = openers.exec(text)) {
    const kind = opener[0];
    const close = neverClosed.has(kind) ? -1 : text.indexOf(CLOSERS[kind] ?? "", opener.index + 2);
    if (close < 0) {
      neverClosed.add(kind);
      continue;
    }
    const before = text.slice(done, opener.index);
    yield before;
    line += linesIn(before);
    const inside = text.slice(opener.index + 2, close);
    const words = inside.replace(/^-|-$/g, "").trim();
    const name = kind === "{%" ? (/^(#|\w*)/.exec(words)?.[0] ?? "") : kind;
    const markup = kind === "{%" ? words.slice(name.length).trim() : words;
    const tag: Tag = {
      name,
      markup,
      written: "",
      line,
      trimsBefore: inside[0] === "-",
      trimsAfter: inside.endsWith("-"),
    };
    done = close + 2;
    if (PAIRED.has(name) && !neverClosed.has(name)) {
      const ends = new RegExp(`\\{%(-?)\\s*end${name}\\s*(-?)%\\}`, "g");
      ends.lastIndex = done;
      const end = ends.exec(text);
      if (end) {
        tag.inner = { text: text.slice(done, end.index), line: line + linesIn(inside) };
        tag.trimsAfter = end[2] === "-";
        done = ends.lastIndex;
      } else neverClosed.add(name);
    }
    tag.written = text.slice(opener.index, done);
    yield tag;
    line += linesIn(tag.written);
    openers.lastIndex = done;
  }
  yield text.slice(done);
}
