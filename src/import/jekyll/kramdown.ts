// What kramdown reads and CommonMark would show as stray signs.
import { escapeHtml } from "../../common/escape.ts";
import type { ReportText } from "../liquid/documents.ts";

export const TABLE_OF_CONTENTS = /^(?:(?:[-*+]|\d+\.) .*\n)?[ \t]*\{: *toc *\}[ \t]*\n?/gm;

function extensions(prose: string): string {
  return prose
    .replace(/\{::comment\}(.*?)\{:\/(?:comment)?\}/gs, "<!--$1-->")
    .replace(/\{::nomarkdown[^{}]*\}|\{:\/(?:nomarkdown)?\}/g, "");
}

/** After a picture or a link, these mean the same to us. */
const READ_BY_BUILD = /^\{: ?(?:(?:[#.][\w-]+|(?:width|height|title|target|rel|style)="[^"]+") *)+\}$/;

function attributeLists(prose: string, report: ReportText): string {
  return prose
    .replace(/^(#{1,6} .*)\n\{: *(#[\w-]+) *\}$/gm, "$1 {$2}")
    .replace(
      /^[ \t]*(\{:[^{}\n]*\})[ \t]*(?:\n|$)|(?<=[)\]*_>\uFDD0]|^[ \t]{0,20}[-*+] )(\{:[^{}\n]*\})/gm,
      (written: string, block: string | undefined, span: string, index: number, all: string) => {
        if (all[index - 1] === ")" && READ_BY_BUILD.test(span)) return written;
        const list = block ?? span;
        report(list, `kramdown's ${list} was left out`, "write that part in HTML if it matters");
        return "";
      },
    );
}

/** In CommonMark, a blank line makes what follows a tag markdown again. */
function markdownInHtml(prose: string): string {
  return prose.replace(
    /(<(\w+)\b[^<>]*?)\smarkdown=["']?(1|0|block|span)["']?([^<>]*>)\n*/g,
    (written, start: string, name: string, mode: string, end: string) => {
      const isBlock = mode !== "0" && !/^(span|a|em|strong|b|i|small)$/.test(name);
      return start + end + (isBlock ? "\n\n" : written.slice(written.lastIndexOf(">") + 1));
    },
  );
}

function definitionLists(prose: string): string {
  const element = (name: string, text: string): string =>
    /[*_[\uFDD0]/.test(text) ? `<${name}>\n\n${text}\n\n</${name}>\n` : `<${name}>${text}</${name}>\n`;
  return prose
    .replace(
      /(?<=^\n?|\n\n)((?:[^\s:].*\n){1,5})((?:\n?:[ \t]+.*(?:\n|$)(?:[^:\n].*(?:\n|$))*)+)/g,
      (_, terms: string, meanings: string) => {
        const items = [
          ...terms
            .trim()
            .split("\n")
            .map((term) => element("dt", term)),
          ...meanings
            .split(/^:[ \t]+/m)
            .slice(1)
            .map((text) => element("dd", text.trim().replace(/\n[ \t]+/g, "\n"))),
        ];
        return `<dl>\n${items.join("")}</dl>\n`;
      },
    )
    .replaceAll("</dl>\n\n<dl>\n", "");
}

function abbreviations(prose: string): string {
  const meanings = new Map<string, string>();
  const text = prose.replace(/^\*\[([^\]\n]+)\]:(.*)\n?/gm, (_, word: string, meaning: string) => {
    meanings.set(word, meaning.trim());
    return "";
  });
  if (meanings.size === 0) return text;
  const words = [...meanings.keys()].map((word) => RegExp.escape(word)).join("|");
  // Tags, links and addresses match first, and stay.
  const uses = new RegExp(
    `<[^<>]*>|\\[[^[\\]]*\\](?:\\([^()]*\\)|:.*)?|https?:\\S+|(?<!\\w)(${words})(?!\\w)`,
    "g",
  );
  return text.replace(uses, (written, word?: string) =>
    word ? `<abbr title="${escapeHtml(meanings.get(word) ?? "")}">${word}</abbr>` : written,
  );
}

/** CommonMark takes a link's definition right under a paragraph as more of the paragraph. */
const definitionsApart = (prose: string): string =>
  prose.replace(
    /^(?!\[[^\]^\n][^\]\n]*\]:)([ \t]*\S.*\n)(?= {0,3}\[[^\]^\n]+\]:[ \t]*\S+( +["'(].*)?$)/gm,
    "$1\n",
  );

/** kramdown lets an address hold spaces. */
const spacesInAddresses = (prose: string): string =>
  prose.replace(
    /(?<=\]\( {0,9})[^\s<>()"'](?:[^\n<>()"]|\([^\n()]*\)){0,500}?(?=(?: +"[^\n]*"| +'[^\n]*')? *\))|(?<=^ {0,3}\[[^\]^\n][^\]\n]{0,200}\]: {1,9})(?:https?:)?\/[^\n"'<>]*\.\w{2,4}$/gm,
    (address) => address.replaceAll(" ", "%20"),
  );

/** MathJax got a formula between doubled backslashes only after markdown had taken the escapes out. */
const unescapedMath = (prose: string): string =>
  prose.replace(/\\\\\(.{1,2000}?\\\\\)/g, (formula) => formula.replace(/(?<!\\)\\(?=[_*])/g, ""));

/** For markdown without its code. */
export function mendKramdown(prose: string, report: ReportText): string {
  const plain = attributeLists(extensions(prose).replace(TABLE_OF_CONTENTS, ""), report);
  return definitionsApart(
    abbreviations(definitionLists(markdownInHtml(spacesInAddresses(unescapedMath(plain))))),
  );
}
