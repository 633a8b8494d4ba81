import { type FenceWord, splitFence } from "./fence-words.ts";
import { parseRanges, type Range } from "./ranges.ts";

/** Each is also the element that shows it. */
export type Mark = "mark" | "ins" | "del";
export type MarkedWord = { mark: Mark; pattern: string; isRegex: boolean };
type LineOption = Mark | "fold" | "hide";

export type Fence = {
  /** In lower case. */
  language?: string;
  /** Lines start with + or -, on top of the language. */
  isDiff: boolean;
  title?: string;
  lineNumbers?: boolean;
  firstNumber?: number;
  wrap?: boolean;
  copy?: boolean;
  lines: Record<LineOption, Range[]>;
  words: MarkedWord[];
  file?: string;
  /** The lines or the region of `file`, as written. */
  part?: string;
  /** Options that we know, with values that we cannot read. */
  unreadable: string[];
};

const meaning = <Name extends string>(names: Record<Name, string>): Map<string, Name> =>
  new Map(
    Object.entries<string>(names).flatMap(([name, keys]) =>
      keys.split(" ").map((key) => [key, name as Name]),
    ),
  );

// Keys are compared in lower case, with no dots, dashes or underscores.
const OPTIONS = meaning({
  title: "title filename name caption",
  language: "lang language",
  numbers: "linenos linenums linenumbers showlinenumbers numberlines",
  noNumbers: "nolinenumbers nolinenos",
  start: "start startlinenumber linenostart startfrom",
  mark: "mark highlight hl hllines emphasizelines",
  ins: "ins add",
  del: "del rem",
  fold: "collapse fold",
  hide: "hidelines",
  wrap: "wrap",
  copy: "copy",
  noCopy: "nocopy",
  file: "file include",
  part: "lines region",
});

/** With no language beside it, one of these means Rust. */
const RUSTDOC =
  /^(ignore(-.*)?|no_run|should_panic|compile_fail|test_harness|standalone_crate|edition\d+|e\d{4}|editable|noplayground|mdbook-runnable)$/;

function setLines(fence: Fence, option: LineOption, { key, value, wrapper }: FenceWord): void {
  const isMark = option !== "fold" && option !== "hide";
  const isQuoted = wrapper === '"' || wrapper === "'";
  if (isMark && (wrapper === "/" || (isQuoted && (!key || key === option)))) {
    if (value) fence.words.push({ mark: option, pattern: value, isRegex: wrapper === "/" });
    return;
  }
  // Expressive Code puts a label first: {"Step one":3-4}.
  const ranges = parseRanges(value.slice(value.lastIndexOf(":") + 1));
  for (const range of ranges ?? []) fence.lines[option].push(range);
  if (!ranges && value) fence.unreadable.push(key ? `${key}=${value}` : value);
}

function setOption(fence: Fence, word: FenceWord & { key: string }): void {
  const { key, value } = word;
  const option = OPTIONS.get(key);
  const isOn = !/^(false|no|off|none)$/i.test(value);
  const number = /^\d{1,9}$/.test(value) ? Number(value) : undefined;
  switch (option) {
    case undefined:
      return;
    case "title":
    case "file":
    case "part":
      fence[option] = value || fence[option];
      return;
    case "language":
      fence.isDiff ||= fence.language === "diff" && value !== "";
      fence.language = value.toLowerCase() || fence.language;
      return;
    case "numbers":
      fence.lineNumbers = isOn;
      // MkDocs may add a step: linenums="10 2".
      if (/^\d{1,9}( |$)/.test(value)) fence.firstNumber = Number.parseInt(value, 10);
      return;
    case "noNumbers":
      fence.lineNumbers = false;
      return;
    case "start":
      if (number !== undefined) fence.firstNumber = number;
      else if (value) fence.unreadable.push(`${key}=${value}`);
      return;
    case "wrap":
    case "copy":
      fence[option] = isOn;
      return;
    case "noCopy":
      fence.copy = false;
      return;
    default:
      setLines(fence, option, word);
  }
}

const keyOf = (flag: string): string => flag.toLowerCase().replace(/[-_.:]/g, "");

/** `js`, `.js`, `diff-js`, `js:app.js` or `js:line-numbers`. */
function setLanguage(fence: Fence, written: string): void {
  const [name = "", ...rest] = written.replace(/^\./, "").split(":");
  const suffix = rest.join(":");
  const language = name.toLowerCase();
  fence.isDiff = /^diff[-_]./.test(language);
  fence.language = (fence.isDiff ? language.slice("diff-".length) : language) || undefined;
  if (/line-?numbers$/i.test(suffix)) setOption(fence, { key: keyOf(suffix), value: "" });
  else if (suffix) fence.title = suffix;
}

/** Reads all that follows a fence's backticks, in the dialect of any common generator. It never fails. */
export function parseFence(info: string): Fence {
  const lines = { mark: [], ins: [], del: [], fold: [], hide: [] };
  const fence: Fence = { isDiff: false, lines, words: [], unreadable: [] };
  let isRustdoc = false;
  let lastKey = "mark";
  // VitePress joins an option to the language: js:line-numbers=5.
  for (const word of splitFence(info.replace(/:(line-numbers=)/i, " $1"))) {
    const { key, value, wrapper } = word;
    if (key !== undefined) {
      setOption(fence, { ...word, key });
      lastKey = wrapper ? "mark" : key;
    } else if (wrapper === "[" && !parseRanges(value)) fence.title = value || undefined;
    else if (wrapper) setLines(fence, "mark", word);
    else if (/^\d[\d-]*$/.test(value)) {
      // Zola's lists have no quotes: hl_lines=1 3-5.
      const option = OPTIONS.get(lastKey) ?? "";
      if (option === "part") fence.part += `,${value}`;
      else if (option in lines) setOption(fence, { key: lastKey, value });
    } else if (RUSTDOC.test(value.toLowerCase())) isRustdoc = true;
    else if (OPTIONS.has(keyOf(value))) setOption(fence, { key: keyOf(value), value: "" });
    else if (!fence.language && !value.startsWith("#")) setLanguage(fence, value);
    else if (value.toLowerCase() === "diff" && fence.language !== "diff") fence.isDiff = true;
  }
  if (isRustdoc) fence.language ??= "rust";
  return fence;
}
