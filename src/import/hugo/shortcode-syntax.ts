import type { Convert } from "../site/tree/own-shortcodes.ts";
import { withoutMargin, writerFor } from "../site/tree/shortcodes.ts";

const STRING = /"(?:[^"\\]|\\.)*"|`[^`]*`/.source;
const TAG = new RegExp(
  String.raw`\{\{([<%])\s*(?:/\*((?:(?!\{\{[<%]\s*/\*).)*?)\*/|(/?)\s*([\w./-]*[\w])((?:${STRING}|(?!\{\{)[^"\x60])*?))([>%]\}\})`,
  "gs",
);
const ARGUMENT = new RegExp(String.raw`(?:([\w-]+)\s*=\s*)?(${STRING}|\S+)`, "gs");

const MAX_DEPTH = 100;

type Tag = { start: number; end: number; name: string; written: string; literal?: string; closer?: number };

function argsOf(written: string): Map<string, string> {
  const args = new Map<string, string>();
  for (const [, name, value = ""] of written.replace(/\/\s*$/, "").matchAll(ARGUMENT)) {
    const text = /^["`]/.test(value) ? value.slice(1, -1) : value;
    args.set(
      name?.toLowerCase() ?? `${args.size}`,
      value.startsWith('"') ? text.replaceAll('\\"', '"') : text,
    );
  }
  return args;
}

function tagsOf(body: string): Tag[] {
  const tags: Tag[] = [];
  const open: Tag[] = [];
  for (const match of body.matchAll(TAG)) {
    const [whole, mark, escaped, slash, name = "", written = "", closing] = match;
    const literal = escaped === undefined ? undefined : `{{${mark}${escaped}${closing}`;
    const tag = { start: match.index, end: match.index + whole.length, name, written, literal };
    const opener = slash ? open.findLastIndex((one) => one.name === name) : -1;
    if (opener >= 0) (open.splice(opener)[0] as Tag).closer = tags.length;
    else if (!slash && literal === undefined && !/\/\s*$/.test(written)) open.push(tag);
    tags.push(slash ? { ...tag, name: `/${name}` } : tag);
  }
  return tags;
}

/** Hugo expands shortcodes before it reads markdown, so those in code count too. */
export function expandShortcodes(body: string, convert: Convert): string {
  const tags = tagsOf(body);

  function expand(first: number, last: number, depth: number): string {
    const writer = writerFor(body);
    let done = tags[first - 1]?.end ?? 0;
    for (let index = first; index < last; index++) {
      const { start, end, name, written, literal, closer } = tags[index] as Tag;
      const isPaired = closer !== undefined && depth < MAX_DEPTH;
      const inner = isPaired ? withoutMargin(expand(index + 1, closer, depth + 1), body, start) : undefined;
      if (isPaired) index = closer;
      writer.write(body.slice(done, start));
      done = tags[index]?.end ?? end;
      const code = { name, args: argsOf(written), inner };
      writer.place(literal ? { text: literal } : convert(code, body.slice(start, end), start, done), done);
    }
    return writer.text() + body.slice(done, tags[last]?.start);
  }
  return expand(0, tags.length, 0);
}
