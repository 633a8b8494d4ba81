/** One option of a fence. `wrapper` is the character that opened its value, if any did. */
export type FenceWord = { key?: string; value: string; wrapper?: string };

const CLOSERS: Record<string, string> = { '"': '"', "'": "'", "/": "/", "[": "]", "{": "}" };
const SEPARATORS = /[\s,}]*/y;
const BARE = /[^\s,={}[]*/y;
const BARE_VALUE = /[^\s,}]*/y;
const EQUALS = /[ \t]*=[ \t]*/y;
const LINES_IN_BRACES = /\{\s*["'\d]/y;
const TAKES_PATTERN = new Set(["mark", "ins", "del", "add", "rem", "highlight"]);

/** Splits what follows a fence's backticks, in one pass. Braces around `key=value` pairs mean nothing. */
export function splitFence(info: string): FenceWord[] {
  const words: FenceWord[] = [];
  const neverClosed = new Set<string>();
  let at = 0;

  function take(pattern: RegExp): string {
    pattern.lastIndex = at;
    const found = pattern.exec(info)?.[0] ?? "";
    at += found.length;
    return found;
  }

  function takeWrapped(): FenceWord | undefined {
    const wrapper = info.charAt(at);
    const closer = CLOSERS[wrapper];
    if (!closer || neverClosed.has(wrapper)) return undefined;
    let end = at + 1;
    while (end < info.length && info[end] !== closer) end += info[end] === "\\" ? 2 : 1;
    if (end >= info.length) {
      // Searching again for each later opener would take quadratic time.
      neverClosed.add(wrapper);
      return undefined;
    }
    const value = info.slice(at + 1, end).replaceAll(`\\${closer}`, closer);
    at = end + 1;
    return { value, wrapper };
  }

  for (take(SEPARATORS); at < info.length; take(SEPARATORS)) {
    LINES_IN_BRACES.lastIndex = at;
    const wrapped = info[at] !== "{" || LINES_IN_BRACES.test(info) ? takeWrapped() : undefined;
    if (wrapped) {
      words.push(wrapped);
      continue;
    }
    const name = take(BARE);
    const key = name.toLowerCase().replace(/[-_.]/g, "");
    if (!name) at++;
    else if (take(EQUALS) || (key === "showlinenumbers" && info[at] === "{")) {
      const isPath = info[at] === "/" && !TAKES_PATTERN.has(key);
      words.push({ key, ...((isPath ? undefined : takeWrapped()) ?? { value: take(BARE_VALUE) }) });
    } else words.push({ value: name });
  }
  return words;
}
