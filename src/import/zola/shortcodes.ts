import type { Report } from "../model.ts";
import type { OldPage } from "../site/tree/pages.ts";
import { append, complainerFor, convertCommon, keepInner, withoutMargin } from "../site/tree/shortcodes.ts";

const STRING = /"[^"]*"|'[^']*'|`[^`]*`/.source;
const VALUE = String.raw`${STRING}|\[(?:${STRING}|[^\]"'\x60])*\]|[\w.-]+(?![\w.-])`;
const ARGUMENT = new RegExp(String.raw`(\w+)\s*=\s*(${VALUE})`, "g");
const CALL = String.raw`(\w+)\(\s*((?:\w+\s*=\s*(?:${VALUE})[\s,]*)*)\)`;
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
const END = /\{%\s*end\s*%\}/g;

const argsOf = (written: string): Map<string, string> =>
  new Map(
    [...written.matchAll(ARGUMENT)].map(([, name = "", value = ""]) => [
      name.toLowerCase(),
      /^["'`]/.test(value) ? value.slice(1, -1) : value,
    ]),
  );

/** Zola expands shortcodes before it reads markdown, so those in code count too. */
export function expandShortcodes(page: OldPage, report: Report): string {
  const { body } = page;
  const complainAt = complainerFor(page, report);
  const ends = [...body.matchAll(END)];
  const open: { start: number; tag: string; name: string; written: string; above: string }[] = [];
  let [text, done] = ["", 0];

  function withCall(call: (typeof open)[number], inner?: string): string {
    const { start, tag, name, written, above } = call;
    const code = { name, args: argsOf(written), inner: inner && withoutMargin(inner, body, start) };
    return append(above, convertCommon(code) ?? keepInner(code, tag, complainAt(start)), body, done);
  }

  for (const match of [...body.matchAll(TAG), ...ends].sort((a, b) => a.index - b.index)) {
    const [tag, opening, escaped, closing, inline, inlineArgs = "", paired, pairedArgs = ""] = match;
    const start = match.index;
    if (start < done) continue;
    text += body.slice(done, start);
    done = start + tag.length;
    if (opening) text += `{${opening}${escaped}${closing}}`;
    else if (inline) text = withCall({ start, tag, name: inline, written: inlineArgs, above: text });
    else if (paired) {
      open.push({ start, tag, name: paired, written: pairedArgs, above: text });
      text = "";
    } else {
      const isEnd = match.length === 1;
      const call = isEnd ? open.pop() : undefined;
      if (!call)
        complainAt(start)(
          `${tag} was not evaluated, and stays as text`,
          "remove it, unless it is an example",
        );
      text = call ? withCall(call, text) : text + tag;
    }
  }
  for (const { start, tag } of open) complainAt(start)(`${tag} never ends, and stays as text`, "remove it");
  return open.map(({ above, tag }) => above + tag).join("") + text + body.slice(done);
}
