import type { Document } from "../build/content/document.ts";
import { FRONT_MATTER_KEYS } from "../build/content/front-matter.ts";
import { FILE_START, type Reporter } from "../common/diagnostic.ts";
import { suggest } from "../common/suggest.ts";

/** Words in their own right that happen to be a letter or two from a key. */
const HONEST_KEYS = new Set(
  "data rate gate state images uid pid tid cid idx tos top doc poc port park math paths parts land craft serves service licenses announcement".split(
    " ",
  ),
);

/** Custom keys are for themes, so only one that is close to a key that the document lacks is reported. */
export function checkKeys({ extra, positions }: Document, report: Reporter): void {
  const unused = FRONT_MATTER_KEYS.filter((key) => !Object.hasOwn(positions, key));
  for (const key of Object.keys(extra)) {
    const meant = key.length > 2 && !HONEST_KEYS.has(key.toLowerCase()) && suggest(key, unused);
    if (!meant) continue;
    report.warning(
      positions[key] ?? FILE_START,
      `the front matter key "${key}" has no effect`,
      `did you mean "${meant}"?`,
    );
  }
}
