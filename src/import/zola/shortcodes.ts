import type { Report } from "../model.ts";
import { surroundingsIn } from "../site/surroundings.ts";
import type { Convert } from "../site/tree/own-shortcodes.ts";
import type { OldPage } from "../site/tree/pages.ts";
import { complainerFor, type Writer, withoutMargin, writerFor } from "../site/tree/shortcodes.ts";

const STRING = /"[^"]*"|'[^']*'|`[^`]*`/.source;
const VALUE = String.raw`${STRING}|\[(?:${STRING}|[^\]"'\x60{])*\]|[\w.-]+(?![\w.-])`;
const ARGUMENT = new RegExp(String.raw`(\w+)\s*=\s*\{?(${VALUE})`, "g");
/** `name(a="b")`, or as a Tera component, `<name a="b" c={1} />`. */
const CALL = String.raw`<?([\w.]+)(?:\(|(?<=<[\w.]+)(?![\w.]))\s*((?:\w+\s*=\s*\{?(?:${VALUE})\}?[\s,]*)*)(?:\)|/?>)`;
/** Escaped; a call; a call with a body; other template logic. Anything else in braces is text to Zola too. */
const TAG = new RegExp(
  [
    /\{([{%])\/\*((?:(?!\{[{%]\/\*).)*?)\*\/([}%])\}/.source,
    String.raw`\{\{\s*${CALL}\s*\}\}`,
    String.raw`\{%\s*${CALL}\s*%\}`,
    /\{%-?\s*(?:if|for|set|include|raw)\b[^%]*%\}|\{\{\s*<\w[^{}]*\}\}|\{%\s*<\w[^%]*%\}/.source,
  ].join("|"),
  "gs",
);
const END = /\{%\s*(?:end|<\/[\w.]+>)\s*%\}/g;

const argsOf = (written: string): Map<string, string> =>
  new Map(
    [...written.matchAll(ARGUMENT)].map(([, name = "", value = ""]) => [
      name.toLowerCase(),
      /^["'`]/.test(value) ? value.slice(1, -1) : value,
    ]),
  );

/** Zola expands shortcodes before it reads markdown, so those in code count too. */
export function expandShortcodes(page: OldPage, convert: Convert, report: Report): string {
  const { body } = page;
  const complainAt = complainerFor(page, report);
  const around = surroundingsIn(body);
  const ends = [...body.matchAll(END)];
  const open: { start: number; tag: string; name: string; written: string; above: Writer }[] = [];
  let [writer, done] = [writerFor(body), 0];

  function finish(call: (typeof open)[number], inner?: string): void {
    const { start, tag, name, written, above } = call;
    const code = { name, args: argsOf(written), inner: inner && withoutMargin(inner, body, start) };
    above.place(convert(code, tag, start, done), done);
    writer = above;
  }

  for (const match of [...body.matchAll(TAG), ...ends].sort((a, b) => a.index - b.index)) {
    const [tag, opening, escaped, closing, inline, inlineArgs = "", paired, pairedArgs = ""] = match;
    const start = match.index;
    if (start < done) continue;
    writer.write(body.slice(done, start));
    done = start + tag.length;
    if (opening) writer.write(`{${opening}${escaped}${closing}}`);
    else if (inline) finish({ start, tag, name: inline, written: inlineArgs, above: writer });
    else if (paired) {
      open.push({ start, tag, name: paired, written: pairedArgs, above: writer });
      writer = writerFor(body);
    } else {
      const isEnd = match.length === 1;
      const call = isEnd ? open.pop() : undefined;
      if (call) finish(call, writer.text());
      else {
        if (around(start, done) !== "code")
          complainAt(start)(
            `${tag} was not evaluated, and stays as text`,
            "remove it, unless it is an example",
          );
        writer.write(tag);
      }
    }
  }
  for (const { start, tag } of open) complainAt(start)(`${tag} never ends, and stays as text`, "remove it");
  return open.map(({ above, tag }) => above.text() + tag).join("") + writer.text() + body.slice(done);
}
