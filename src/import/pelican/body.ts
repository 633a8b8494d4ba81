import { outsideFences } from "../folder/code.ts";
import type { BodyTools, Page } from "../folder/site.ts";
import { htmlToMarkdown } from "../html/to-markdown.ts";
import { outsideCode } from "../liquid/held-text.ts";
import { fence } from "../site/markup.ts";
import { rstToHtml } from "./rst/blocks.ts";
import { withAlerts } from "./rst/directives.ts";
import { convertTags, type ReadIncluded } from "./tags.ts";

/** CodeHilite's indented code, whose first line names the language. */
const NAMED_CODE =
  /(?<=^\n?|\n\n)(?<all>(?: {4}|\t)+)(?:::+|#!(?=[\w+#-]+\s))(?<language>[\w+#.-]*)(?<options>.*)(?<code>(?:\n+\k<all>.*|\n[ \t]+(?=\n))*)/g;
const ADMONITION = /^!!! ?([\w-]+)[\w -]*(?:"(.*)")?[ \t]*((?:\n+(?: {4}|\t).*)*)/gm;
const ALERTS: Record<string, string> = {
  tip: "TIP",
  hint: "TIP",
  important: "IMPORTANT",
  warning: "WARNING",
  attention: "WARNING",
  caution: "CAUTION",
  danger: "CAUTION",
  error: "CAUTION",
};

function namedCode(_: string, indent: string, language: string, options: string, code: string): string {
  const lines = code.split("\n").map((line) => line.slice(indent.length));
  const block = fence(lines.join("\n"), {
    language: language.toLowerCase(),
    marked: /hl_lines=(.*)/.exec(options)?.[1],
  });
  // One level made it code, and any more put it in a list.
  return block.replace(/^(?=.)/gm, indent.replace(/ {4}|\t/, ""));
}

function admonition(_: string, kind: string, title: string | undefined, text: string): string {
  const body = text.replace(/^( {4}|\t)/gm, "").trim();
  return `[!${ALERTS[kind.toLowerCase()] ?? "NOTE"}]\n${title ? `**${title}**\n\n` : ""}${body}`.replace(
    /^/gm,
    "> ",
  );
}

/** What Python-Markdown reads and CommonMark does not. */
function mendMarkdown({ body, front }: Page): string {
  const fenced = outsideFences(body, (prose, restore) =>
    prose
      .replace(NAMED_CODE, (all, indent, language, options, code) =>
        namedCode(all, indent, language, options, restore(code)),
      )
      .replace(ADMONITION, (all, kind, title, text) => admonition(all, kind, title, restore(text))),
  ).replace(/^(```+|~~~+) *\{ *\.([\w+#-]+)[^}\n]*\}|^(```+|~~~+)\n:::([\w+#-]+)$/gm, "$1$2$3$4");
  return outsideCode(fenced, (prose) =>
    prose
      .replace(/(?<=^\n?|\n\n)(#{1,6})(?=[^\s#!])/g, "$1 ")
      .replace(/(?<=\)|^#.*)\{: *(?=[.#\w])/gm, "{")
      // Four spaces are inside an item, however far its number is indented.
      .replace(/^ {2}(?=\d+\. .*\n {4}\S)/gm, "")
      .replace(/<(?=![a-z])/gi, "&lt;")
      .replace(/^\[TOC\][ \t]*$/gm, () => {
        front.toc = true;
        return "";
      }),
  );
}

export function convertBody(page: Page, tools: BodyTools, read: ReadIncluded): string {
  const { name, body, isMarkdown } = page;
  const markdown = isMarkdown
    ? outsideCode(mendMarkdown(page), (prose) => convertTags(prose, read, tools))
    : withAlerts(htmlToMarkdown(/\.rst$/i.test(name) ? rstToHtml(body, tools.report) : body));
  return outsideCode(markdown, (prose) => {
    const linked = tools.relink(
      prose.replace(/\\(?=\|(filename|static|attach)\\?\|)|(?<=\|(filename|static|attach))\\/g, ""),
    );
    for (const [written] of linked.matchAll(/\{(?:static|attach|filename)\}[^\s)"'>]*/g)) {
      tools.report(written, `${written} names no file`, "search the new file for it");
    }
    return linked;
  }).replace(/(?<=\{%\s*)literal\s+/g, "");
}
