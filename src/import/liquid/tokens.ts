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
  /** Offsets in the text. */
  start: number;
  end: number;
  /** What it encloses, if `parseTemplate` found its end tag. */
  children?: Token[];
};

export type Token = string | Tag;

const MAX_DEPTH = 50;
const CLOSERS: Record<string, string> = { "{{": "}}", "{%": "%}", "{#": "#}" };
const PAIRED = new Set(["raw", "verbatim", "comment", "highlight"]);

/** Cuts a template into text and tags. It knows no markdown: tags in code count, as they did in the old engine. */
function* tokenize(text: string, firstLine: number, isNunjucks: boolean): Generator<Token> {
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
    const name = kind === "{%" ? (/^(#|[\w-]*)/.exec(words)?.[0] ?? "") : kind;
    const markup = kind === "{%" ? words.slice(name.length).trim() : words;
    const tag: Tag = {
      name,
      markup,
      written: "",
      line,
      start: opener.index,
      end: 0,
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
    tag.end = done;
    tag.written = text.slice(opener.index, done);
    yield tag;
    line += linesIn(tag.written);
    openers.lastIndex = done;
  }
  yield text.slice(done);
}

/** Puts into each tag with an end tag what stands between the two. */
export function parseTemplate(text: string, firstLine: number, isNunjucks: boolean): Token[] {
  const tokens: Token[] = [];
  const open = new Map<string, { tag: Tag; index: number }[]>();
  const depths = new Map<Token, number>();
  let trimsNext = false;
  for (const token of tokenize(text, firstLine, isNunjucks)) {
    if (typeof token === "string") {
      tokens.push(trimsNext ? token.trimStart() : token);
      continue;
    }
    // Trimmed, a block would run into the text around it.
    const trims = /^(\{\{|raw|assign|set|comment|(end)?(if|unless|for|capture)|els?(e|if))$/.test(token.name);
    if (trims && token.trimsBefore) tokens.push(String(tokens.pop()).trimEnd());
    trimsNext = trims && token.trimsAfter;
    const opener = token.name.startsWith("end") ? open.get(token.name.slice(3))?.pop() : undefined;
    const children =
      opener && tokens[opener.index] === opener.tag ? tokens.splice(opener.index + 1) : undefined;
    if (opener && children) {
      const depth = children.reduce((most, one) => Math.max(most, depths.get(one) ?? 0), 0) + 1;
      depths.set(opener.tag, depth);
      opener.tag.end = token.end;
      opener.tag.children = depth < MAX_DEPTH ? children : [text.slice(opener.tag.start, token.end)];
      continue;
    }
    if (!open.has(token.name)) open.set(token.name, []);
    open.get(token.name)?.push({ tag: token, index: tokens.push(token) - 1 });
  }
  return tokens;
}
