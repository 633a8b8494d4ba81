// Reads the assignments that a Python file states outright. Nothing in it is ever run.
import { linesIn } from "../../common/text.ts";

/** `value` is undefined where only running the file would tell. */
export type Assignment = { file: string; line: number; value: unknown };

const TOKEN =
  /#.*|\\\n|[a-z]{0,2}(?:"""[\s\S]*?"""|'''[\s\S]*?'''|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|[\w.]+|\n[ \t]*|[+=!<>]=|\S/gi;
const STRING = /^([a-z]*)("""|'''|"|')([\s\S]*)\2$/i;
const WORDS: Record<string, unknown> = { True: true, False: false, None: false };
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };

type Known = ReadonlyMap<string, Assignment>;

function stringOf([, prefix = "", , inner = ""]: RegExpExecArray, known: Known): string | undefined {
  const text = /r/i.test(prefix)
    ? inner
    : inner.replace(/\\(u[\da-f]{4}|x[\da-f]{2}|["'\\n])/gi, (_, code: string) =>
        code.length > 1
          ? String.fromCodePoint(Number.parseInt(code.slice(1), 16))
          : code === "n"
            ? "\n"
            : code,
      );
  if (!/f/i.test(prefix)) return text;
  let isStated = true;
  const filled = text.replace(/\{\{|\}\}|\{([^{}]*)\}/g, (written, name?: string) => {
    const value = name === undefined ? written[0] : known.get(name)?.value;
    isStated &&= typeof value === "string";
    return String(value);
  });
  return isStated ? filled : undefined;
}

/** Takes one value from the end of `rest`, which holds the tokens in reverse. */
function takeValue(rest: string[], known: Known): unknown {
  const token = rest.pop() ?? "";
  const string = STRING.exec(token);
  const closer = CLOSERS[token];
  let value: unknown;
  if (string) value = stringOf(string, known);
  else if (typeof closer === "string") {
    const items: unknown[] = [];
    let isList = token !== "(";
    while (rest.length > 0 && rest.at(-1) !== closer) {
      const item = takeValue(rest, known);
      items.push(rest.at(-1) === ":" && rest.pop() ? [item, takeValue(rest, known)] : item);
      if (rest.at(-1) === ",") isList = Boolean(rest.pop());
      else if (rest.at(-1) !== closer) return undefined;
    }
    rest.pop();
    value =
      token === "{" && items.every(Array.isArray)
        ? Object.fromEntries(items as [string, unknown][])
        : isList || items.length === 0
          ? items
          : items[0];
  } else
    value = /^\d/.test(token)
      ? Number(token)
      : Object.hasOwn(WORDS, token)
        ? WORDS[token]
        : known.get(token)?.value;

  if (!STRING.test(rest.at(-1) ?? "") && !(rest.at(-1) === "+" && rest.pop())) return value;
  const added = takeValue(rest, known);
  if (Array.isArray(value) && Array.isArray(added)) return [...value, ...added];
  return typeof value === "string" && typeof added === "string" ? value + added : undefined;
}

/** Adds each setting of the file to `known`. One under an `if` counts as computed. */
export function readAssignments(text: string, file: string, known: Map<string, Assignment>): void {
  let [tokens, depth, line, start, isIndented]: [string[], number, number, number, boolean] = [
    [],
    0,
    1,
    1,
    false,
  ];
  for (const [token] of `${text}\n`.matchAll(TOKEN)) {
    line += linesIn(token);
    if (/^[([{]$/.test(token)) depth++;
    if (/^[)\]}]$/.test(token)) depth--;
    if (!/^(#|\\?\n)/.test(token)) tokens.push(token);
    if (!token.startsWith("\n") || depth > 0) continue;
    if (tokens[1] === "+=") tokens.splice(1, 1, "=", tokens[0] ?? "", "+");
    const names: string[] = [];
    while (tokens[1] === "=") names.push(tokens.splice(0, 2)[0] ?? "");
    const value = takeValue(tokens.reverse(), known);
    for (const name of names)
      known.set(name, { file, line: start, value: tokens.length > 0 || isIndented ? undefined : value });
    [tokens, start, isIndented] = [[], line, token.length > 1];
  }
}
