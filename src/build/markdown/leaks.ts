import type { Diagnostic, Reporter } from "../../common/diagnostic.ts";
import { oneLine, shorten } from "../../common/text.ts";
import type { Source } from "./written.ts";
import { CODE } from "./written.ts";

// Brackets hold at most 300 characters, and no paragraph break.
const TEXT = String.raw`(?:[^\[\]\n]|\n(?!\s*\n)){1,300}`;
const ADDRESS = String.raw`(?:https?://|www\.|\.{0,2}/\w|#[a-z]|[\w/-]+\.(?:md|html)\b)[^\s()\[\]]{0,500}`;
const NOT_AN_INDEX = String.raw`(?<![\w\]#${CODE}])`;

type Leak = { pattern: string; cause: string; fix: string };

/** The first that matches at a place explains it. */
const LEAKS: Leak[] = [
  {
    pattern: String.raw`\[\^[^\s\[\]]{1,100}\]`,
    cause: "is a footnote with no definition",
    fix: "add a line that starts with the same mark and a colon",
  },
  {
    pattern: String.raw`${NOT_AN_INDEX}(?!\[\d+\]\[\d+\])\[${TEXT}\]\[(?!\^)(?:${TEXT})?\]|${NOT_AN_INDEX}\[${CODE}{3,300}\](?![(\[]| \()`,
    cause: "refers to a link that is not defined",
    fix: "define it after an empty line, as [name]: https://…, or write \\[ for a plain bracket",
  },
  {
    pattern: String.raw`\[${TEXT}\]\s{1,8}\(${ADDRESS}\)`,
    cause: "is shown as text, not as a link",
    fix: "remove the space between ] and (",
  },
  {
    pattern: String.raw`\([^()\n]{1,300}\)\[${ADDRESS}\]`,
    cause: "has its brackets the wrong way round",
    fix: "write [text](address)",
  },
  {
    pattern: String.raw`(?:\[${TEXT})?\]\([^\n)]{0,60}\)?`,
    cause: "is shown as text, not as a link",
    fix: "write [text](address), with both brackets closed and %20 for a space in the address",
  },
];

const ANY_LEAK = new RegExp(LEAKS.map(({ pattern }) => `(${pattern})`).join("|"), "g");
export const isLeak = ({ cause }: Diagnostic): boolean =>
  LEAKS.some((leak) => cause.endsWith(`" ${leak.cause}`));

/** Reports links and footnotes that readers would see as they were typed. */
export function reportLeaks({ body, prose, at }: Source, report: Reporter): void {
  for (const match of prose.matchAll(ANY_LEAK)) {
    const leak = LEAKS.find((_, index) => match[index + 1] !== undefined);
    const written = shorten(oneLine(body.slice(match.index, match.index + match[0].length)), 80);
    if (leak) report.warning(at(match.index), `"${written}" ${leak.cause}`, leak.fix);
  }
}
