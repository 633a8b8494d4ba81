// Ours, since smartypants makes a dash of `--flag` and knows only English quotes.
import type { TextRun } from "./text-runs.ts";

/** Opening and closing double quotes, then single ones. */
type Quotes = readonly [string, string, string, string];

const ENGLISH: Quotes = ["“", "”", "‘", "’"];
const LANGUAGES_BY_QUOTES: [Quotes, string][] = [
  [ENGLISH, "pt-br"],
  [["„", "“", "‚", "‘"], "de cs sk sl bg et is lt"],
  [["«\u202f", "\u202f»", "“", "”"], "fr"],
  [["«", "»", "“", "”"], "es it pt-pt ca el"],
  [["«", "»", "‹", "›"], "de-ch fa"],
  [["«", "»", "„", "“"], "ru uk be"],
  [["«", "»", "‘", "’"], "no nb nn"],
  [["„", "”", "«", "»"], "pl ro"],
  [["„", "”", "»", "«"], "hu"],
  [["”", "”", "’", "’"], "sv fi he"],
  [["”", "“", "’", "‘"], "ar"],
  [["「", "」", "『", "』"], "ja zh-tw zh-hk zh-hant"],
];
const QUOTES = new Map(
  LANGUAGES_BY_QUOTES.flatMap(([quotes, tags]) => tags.split(" ").map((tag) => [tag, quotes] as const)),
);

export function quotesOf(language: string): Quotes {
  const [general = "", region] = language.toLowerCase().split("-");
  return QUOTES.get(`${general}-${region}`) ?? QUOTES.get(general) ?? ENGLISH;
}

// Two hyphens are a dash only between words or between spaces, which leaves --flag, i--, --> and `-- --flag`.
const MARKS =
  /:\/\/[^\s"]*|["']|(?<![-<!|])---(?![->|])|(?<=[\p{L}\p{N}])--(?=[\p{L}\p{N}])|(?<=\s)--(?=\s(?!-))|(?<![./])\.\.\.(?![./])/gu;
const PLAIN: Record<string, string> = { "---": "—", "--": "–", "...": "…" };
const BEFORE_OPENING = /[\s([{<\-–—/=“‘¿¡]/;
const WORD = /[\p{L}\p{N}]/u;
const UNSPACED = /[\u3000-\u30ff\u3400-\u9fff\uff00-\uffef]/;
const ELISION = /^(\d\d(s|\b(?!'))|(tis|twas|em|til|n)\b)/i;

type Change = { at: number; length: number; value: string };

function changesIn(text: string, quotes: Quotes): Change[] {
  const changes: Change[] = [];
  let isDoubleOpen = false;
  let openSingle: Change | undefined;
  let lastOpening = -2;
  for (const { 0: mark, index: at } of text.matchAll(MARKS)) {
    if (mark.startsWith(":")) continue;
    const change = { at, length: mark.length, value: PLAIN[mark] ?? mark };
    changes.push(change);
    if (mark.length > 1) continue;

    const before = text[at - 1] ?? " ";
    const after = text[at + 1] ?? " ";
    const opens = (BEFORE_OPENING.test(before) || lastOpening === at - 1) && /\S/.test(after);
    if (mark === '"') {
      if (isDoubleOpen && !(opens && /\s/.test(before) && WORD.test(after))) {
        change.value = quotes[1];
        isDoubleOpen = false;
      } else if (opens || UNSPACED.test(before) || (/['’:]/.test(before) && WORD.test(after))) {
        change.value = quotes[0];
        isDoubleOpen = true;
        lastOpening = at;
      } else if (/[^\s\d]/.test(before)) change.value = quotes[1];
    } else if (opens && ELISION.test(text.slice(at + 1, at + 7))) change.value = "’";
    else if (opens) {
      // It stays straight unless something closes it: 'static is a name.
      openSingle = change;
      lastOpening = at;
    } else if (openSingle && /\S/.test(before) && !WORD.test(after)) {
      openSingle.value = quotes[2];
      change.value = quotes[3];
      openSingle = undefined;
    } else if (/\d/.test(before) ? /\p{L}/u.test(after) : /\S/.test(before)) change.value = "’";
  }
  return changes;
}

/** Sets quotes, dashes and ellipses. A run is read whole, since a quotation may span emphasis and links. */
export function punctuate(run: TextRun, quotes: Quotes): void {
  let text = "";
  for (const part of run) text += typeof part === "string" ? part : part.value;
  if (!/["']|--|\.\.\./.test(text)) return;
  const changes = changesIn(text, quotes);
  let next = 0;
  let start = 0;
  for (const part of run) {
    const end = start + (typeof part === "string" ? part : part.value).length;
    let value = "";
    for (let change = changes[next]; change && change.at < end; change = changes[++next]) {
      if (change.at + change.length > end) continue;
      value += text.slice(start, change.at) + change.value;
      start = change.at + change.length;
    }
    if (value && typeof part !== "string") part.value = value + text.slice(start, end);
    start = end;
  }
}
