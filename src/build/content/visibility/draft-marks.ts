// Front matter that keeps a document back: our own key, other tools' keys, and near misses of both.
import { suggest } from "../../../common/suggest.ts";
import { shorten } from "../../../common/text.ts";
import { isTable, loosely } from "../foreign-keys.ts";
import type { Field } from "../front-matter-block.ts";
import type { Exclusion } from "./exclusion.ts";

const YES = /^(true|yes|y|on|1|t)$/i;
const NO = /^(false|no|n|off|0|nil|never)$/i;

/** Keys that keep a document back unless they say no, and those that do unless they say yes. */
const HIDING_KEYS = ["draft", "isdraft", "wip", "private", "isprivate", "unpublished", "headless", "secret"];
const SHOWING_KEYS = ["published", "publish", "ispublished", "dgpublish", "public", "ispublic"];

/** Themes use these for other things too, so only a plain no counts. */
const SWITCHES = ["render", "share", "visible"];

const STATUS_KEYS = ["status", "poststatus", "publishstatus", "state", "visibility"];
const UNPUBLISHED = [
  ...["draft", "autodraft", "wip", "private", "unpublished", "pending", "review", "inreview", "future"],
  ...["scheduled", "trash", "hidden", "skip", "protected", "members", "paid", "tiers"],
];

/** Words in their own right that are one slip from a key above. */
const HONEST_KEYS = new Set(
  "craft graft drift raft kraft daft publisher publishers publishedby publishedin publishedat publishedon publishat publishon publishto stats stage date rate slate statue".split(
    " ",
  ),
);

/** `sure` is a tool's own way to say draft. `unclear` may mean something else, which `draft: false` confirms. */
type Reading = "sure" | "unclear" | "misspelt";

const wordsOf = (value: unknown): string =>
  [value]
    .flat()
    .map((item) => (typeof item === "object" ? "" : String(item ?? "").trim()))
    .join(", ");

function readKnownKey(name: string, word: string): Reading | undefined {
  if (HIDING_KEYS.includes(name)) {
    return YES.test(word) ? "sure" : NO.test(word) || (!word && name !== "draft") ? undefined : "misspelt";
  }
  if (SHOWING_KEYS.includes(name)) {
    return NO.test(word) ? "sure" : !word || YES.test(word) || /\d{4}/.test(word) ? undefined : "unclear";
  }
  if (!STATUS_KEYS.includes(name)) return undefined;
  const status = loosely(word);
  if (UNPUBLISHED.includes(status)) return "sure";
  return /draft/.test(status) || suggest(status, ["draft", "private"]) ? "unclear" : undefined;
}

/** Whether one key and its value keep a document back. */
export function readMark(key: string, value: unknown): Reading | undefined {
  const name = loosely(key);
  const word = wordsOf(value);
  if ([...HIDING_KEYS, ...SHOWING_KEYS, ...STATUS_KEYS].includes(name)) return readKnownKey(name, word);
  if (name === "render" && NO.test(word)) return "sure";
  if (SWITCHES.includes(name)) return NO.test(word) ? "unclear" : undefined;
  if (name === "hidden") return YES.test(word) ? "unclear" : undefined;
  if (name === "password") return word ? "unclear" : undefined;
  if (name === "tags") return /(^|,)\s*#?drafts?\s*(,|$)/i.test(word) ? "unclear" : undefined;

  // `draft:true` with no space is a key with no value.
  const [, glued, rest] = /^([^:=]+)[:=](.+)$/.exec(name) ?? [];
  if (glued && !word) return readMark(glued, rest) && "misspelt";
  const meant =
    !HONEST_KEYS.has(name) && suggest(name, ["draft", "private", "published", "publish", "status"]);
  return meant && readKnownKey(meant, word) === "sure" ? "misspelt" : undefined;
}

/** A line added at the end of TOML falls into its last table, and YAML's into the key above if it is indented. */
function readNested(key: string, value: unknown): { spelt: string; reading: Reading } | undefined {
  for (const [inner, said] of isTable(value) ? Object.entries(value) : []) {
    const name = loosely(inner);
    const isHugoBuild = name === "render" && loosely(key) === "build";
    if ((isHugoBuild || /^(draft|publish(ed)?)$/.test(name)) && readMark(inner, said) === "sure") {
      return {
        spelt: `${inner}: ${wordsOf(said)}" under "${key}`,
        reading: isHugoBuild ? "sure" : "misspelt",
      };
    }
    const deeper = readNested(inner, said);
    if (deeper) return deeper;
  }
  return undefined;
}

const FIXES: Record<Reading, string> = {
  sure: "to publish it, remove that line",
  unclear: "to publish it, add draft: false; if it is a draft, write draft: true",
  misspelt: "to publish it, remove that line; if it is a draft, write draft: true as the first key",
};

/** `draft` is what our own key and its synonyms say. */
export function draftMarkIn(fields: readonly Field[], draft: boolean | undefined): Exclusion | undefined {
  if (draft) return { kind: "draft", reason: "it is a draft", fix: "to publish it, remove draft: true" };
  const marks = fields.flatMap(({ key, literal, value, at }) => {
    const reading = readMark(key, literal);
    // A password is not to be printed.
    const said = loosely(key) === "password" ? "…" : shorten(wordsOf(literal), 40);
    const found = reading ? { spelt: `${key}: ${said}`.trim(), reading } : readNested(key, value);
    return found && !(found.reading === "unclear" && draft === false) ? [{ ...found, at }] : [];
  });
  const mark = marks.find(({ reading }) => reading === "sure") ?? marks[0];
  if (!mark) return undefined;
  const { spelt, reading, at } = mark;
  return reading === "sure"
    ? { kind: "marked", reason: `its front matter says "${spelt}"`, fix: FIXES.sure, at }
    : { kind: "doubt", reason: `"${spelt}" may mean that it is a draft`, fix: FIXES[reading], at };
}
