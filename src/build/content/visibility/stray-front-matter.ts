// Front matter that the build did not take as such would be published as text, with the draft that it marks.
import type { Diagnostic } from "../../../common/diagnostic.ts";
import { isFrontMatterKey } from "../front-matter.ts";
import type { SplitFile } from "../front-matter-block.ts";
import { readMark } from "./draft-marks.ts";
import type { Exclusion } from "./exclusion.ts";

/** `key: value` as YAML, TOML, JSON, Pelican, Nikola, Org and Logseq write it. */
const KEY_LINE = /^\s{0,3}(?:<!--|\{|\.\.|#\+)?\s*"?(\p{L}[\p{L}_-]{1,30})"?\s*(?:::?|=)\s*(.*)$/u;

/** `---` or `+++`, also with a slip before or after it, or with the dashes that autocorrection makes. */
const DELIMITER = /^.{0,12}?([-–—+;] ?){2,}.{0,12}$|^\s*(—|[{}]|<!--|%%)\s*$/;

/** Spares most posts the search. */
const MAY_MARK_DRAFT = /^[^\w\n]{0,8}(is.?|dg.)?(draft|publi|priva|status|wip)\w*"? *[:=]/im;

const CONTINUATION = /^(\s+\S|- |\[[\w.]+\]$)/;

type Block = { line: number; keys: [key: string, value: string][]; isAtTop: boolean; delimiters: number };

/** Code is blanked, since posts about blogging show front matter. */
function linesOutsideCode(text: string): string[] {
  let closing: RegExp | undefined;
  return text.split("\n").map((line) => {
    const isCode = closing !== undefined;
    const fence = /^[\s>]*(`{3,}|~{3,})[^`]*$/.exec(line)?.[1];
    if (closing?.test(line)) closing = undefined;
    else if (!closing && fence) closing = new RegExp(`^[\\s>]*${fence}+\\s*$`);
    else if (!closing && /<pre\b(?!.*<\/pre>)|\{% *(highlight|raw)\b/.test(line))
      closing = /<\/pre>|\{% *end/;
    return isCode || closing ? "`" : line;
  });
}

function blocksIn(text: string): Block[] {
  const blocks: Block[] = [];
  let block: Block | undefined;
  let above: string | undefined;
  for (const [index, line] of linesOutsideCode(text).entries()) {
    if (!line.trim()) {
      // Only between delimiters do keys go on after an empty line.
      if (block?.delimiters === 0) block = undefined;
      continue;
    }
    // A slip can join the first key to its delimiter.
    const [, dashes, rest = line] = /^\S?(---|\+\+\+)\s*(\w.*)$/.exec(line) ?? [];
    const [, key, value = ""] =
      /^( {4}|\t)/.test(rest) && above?.trim() !== "{" ? [] : (KEY_LINE.exec(rest) ?? []);
    if (key) {
      const delimiters = Number(Boolean(dashes) || DELIMITER.test(above ?? ""));
      if (!block) blocks.push({ line: index + 1, keys: [], isAtTop: above === undefined, delimiters });
      block = blocks.at(-1);
      block?.keys.push([key, value.replace(/\s+#.*|\s*(-->|\}|,|---)$/, "").replace(/^["']|["']$/g, "")]);
    } else if (block && (DELIMITER.test(line) || !CONTINUATION.test(line))) {
      block.delimiters += Number(DELIMITER.test(line));
      block = undefined;
    }
    if (!block || above === undefined) above = line;
  }
  return blocks;
}

const marksDraft = ({ keys }: Block): boolean =>
  keys.some(
    ([key, value]) => readMark(key, value) === "sure" || (/^drafts?$/i.test(key) && /^tr/i.test(value)),
  );

/** Front matter that cannot be read stops a build, unless it is plainly a draft's. */
export function damagedDraft(text: string, error: Diagnostic | undefined): Exclusion | undefined {
  if (!error || !blocksIn(text).some(marksDraft)) return undefined;
  const { line, column, cause, fix } = error;
  return { kind: "doubt", reason: `it seems to be a draft, and ${cause}`, fix, at: { line, column } };
}

/** One sentence that starts with "Summary:" is prose. */
function isFrontMatter(block: Block): boolean {
  const known = block.keys.filter(([key]) => isFrontMatterKey(key));
  const isNamed = known.some(([key]) => /^(title|date)$/i.test(key));
  return (
    marksDraft(block) ||
    (known.length > 1 && (isNamed || block.isAtTop || block.delimiters > 0)) ||
    (isNamed && block.delimiters + Number(block.isAtTop) > 1)
  );
}

/** Whether a file that is not markdown opens like a post. */
export function opensWithFrontMatter(text: string): boolean {
  const [block] = blocksIn(text);
  const isOpening =
    block !== undefined &&
    text
      .split("\n", block.line - 1)
      .join("")
      .trim().length <= 8;
  return isOpening && isFrontMatter(block);
}

/** Below real front matter, only a mark of a draft counts: the rest may be a quoted header. */
export function strayFrontMatterIn(
  { body, linesAbove }: SplitFile,
  draft: boolean | undefined,
): Exclusion | undefined {
  const hasFrontMatter = linesAbove > 0;
  if (hasFrontMatter && !MAY_MARK_DRAFT.test(body)) return undefined;
  const found = blocksIn(body).find((block) =>
    hasFrontMatter
      ? marksDraft(block) && (block.isAtTop || (block.delimiters > 0 && draft !== false))
      : isFrontMatter(block),
  );
  return (
    found && {
      kind: "doubt",
      reason: hasFrontMatter
        ? "a line below its front matter marks it as a draft"
        : "its front matter is damaged or not at the top",
      fix: hasFrontMatter
        ? "move that line into the front matter; if it is an example, put it in a code block"
        : "start the file with a line of --- and nothing before it, then the keys, then another such line",
      at: { line: found.line + linesAbove, column: 1 },
    }
  );
}
