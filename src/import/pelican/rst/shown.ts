import { escapeHtml } from "../../../common/escape.ts";

/** What a page does not show: raw HTML, targets, comments, options, names of directives and roles, and numbers. */
const UNSHOWN = new RegExp(
  [
    /^(?<indent> *)\.\. +(?:(?:raw|math|contents) ?::|[_|]|(?!\[|[\w-]+ ?::)).*(?:\n+\k<indent>[ \t].*)*/,
    /^ *(?:__ .*|\.\. +(?:code|code-block|sourcecode|image|figure|youtube|vimeo) ?::.*|\.\. +[\w-]+ ?::)/,
    /^[ \t]+:[\w-]+:(?: .*)?$|^ *\(?(?:\d+|[a-z])[.)] /,
    /<[^<>`]+>(?=`_)|:math:`[^`]*`|:[\w-]+:(?=`)|\[[#*\w-]+\]_|^ *\.\. \[\S+\]|\|\w[\w -]*\w\||(?<=\w)__?\b/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gm",
);

/** The words and pictures of a text, found without our parser, so that a comparison can tell where that failed. */
export function shownIn(text: string): string {
  const pictures = [...text.matchAll(/^ *\.\. (?:image|figure):: *(\S+)/gm)].map(
    ([, src = ""]) => `<img src="${escapeHtml(src)}">`,
  );
  return `<p>${escapeHtml(text.replace(UNSHOWN, " "))}</p>${pictures.join("")}`;
}
