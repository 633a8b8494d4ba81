// The ways in which highlighting plugins name a block's language and options.

import { decodeHTML } from "entities";
import type { Element } from "hast";
import { escapeHtml } from "../../common/escape.ts";
import { element } from "../../common/hast.ts";

/** SyntaxHighlighter's brushes that our highlighter knows by another name. */
const LANGUAGES = new Map(
  Object.entries({
    jscript: "js",
    "c-sharp": "csharp",
    as3: "actionscript-3",
    actionscript3: "actionscript-3",
    delphi: "pascal",
    vbnet: "vb",
    xhtml: "html",
    markup: "html",
    pl: "perl",
    ps: "powershell",
    patch: "diff",
    golang: "go",
    mysql: "sql",
    plain: "",
    text: "",
    generic: "",
    raw: "",
    default: "",
    none: "",
  }),
);

/** Shortcodes that hold code: `[code lang="php"]`, or plain `[php]`. */
export const CODE_SHORTCODE = /^(code|sourcecode|source|crayon|cc|enlighter)$/;
export const LANGUAGE_SHORTCODE =
  /^(bash|shell|c|cpp|csharp|css|diff|erlang|go|groovy|html|java|javascript|js|jscript|objc|perl|php|plain|powershell|py|python|rb|ruby|scala|sql|text|vb|xml|yaml)$/;

export type CodeOptions = Partial<Record<"language" | "title" | "highlight" | "firstline", unknown>>;

/** `rewriteCode` reads these attributes again, so that all code takes one road. */
export function codeAttributes(options: CodeOptions): string {
  return ` data-wp-code="${escapeHtml(JSON.stringify(options))}"`;
}

/** The plugins store code escaped, but code that was pasted past the editor is not. */
export function codeBlock(code: string, options: CodeOptions): string {
  const escaped = /[<>]/.test(code) ? escapeHtml(code) : escapeHtml(decodeHTML(code));
  return `<pre${codeAttributes(options)}>${escaped.replace(/^\n+/, "").trimEnd()}</pre>`;
}

function optionsOf({ properties }: Element): CodeOptions {
  const classes = [properties.className ?? []].flat().join(" ");
  const attribute = (name: string): string | undefined =>
    properties[name] ? String(properties[name]) : undefined;
  const inClass = (pattern: RegExp): string | undefined => pattern.exec(classes)?.[1];
  let given: CodeOptions = {};
  try {
    given = { ...JSON.parse(attribute("dataWpCode") ?? "{}") };
  } catch {
    // The author's own attribute, of the same name.
  }
  return {
    language:
      given.language ??
      attribute("dataEnlighterLanguage") ??
      inClass(/\b(?:brush: ?|lang:|lang(?:uage)?-)([\w#+-]+)/) ??
      attribute("lang") ??
      attribute("dataLang"),
    title: given.title ?? attribute("dataEnlighterTitle") ?? attribute("title"),
    highlight:
      given.highlight ??
      attribute("dataEnlighterHighlight") ??
      attribute("dataLine") ??
      inClass(/\b(?:highlight: ?\[?|mark:)([\d, -]+)/),
    firstline:
      given.firstline ??
      attribute("dataEnlighterLineoffset") ??
      inClass(/\b(?:first-line: ?|start-line:)(\d+)/),
  };
}

/** Gives a `<pre>` the one form that the converter to markdown reads. */
export function rewriteCode(pre: Element): void {
  const [first] = pre.children;
  const code =
    pre.children.length === 1 && first?.type === "element" && first.tagName === "code" ? first : undefined;
  const [outer, inner] = [optionsOf(pre), code ? optionsOf(code) : {}];
  const option = (name: keyof CodeOptions): string => String(outer[name] ?? inner[name] ?? "").trim();
  const written = option("language").toLowerCase();
  const language = LANGUAGES.get(written) ?? written;
  const start = Number(option("firstline")) || 1;
  // The plugins count marked lines as they are numbered, and we from the top.
  const marked = option("highlight")
    .replace(/[^\d,-]/g, "")
    .replace(/\d+/g, (line) => String(Math.max(1, Number(line) - start + 1)));
  const meta = [
    option("title") && `title="${option("title").replace(/["`\n]/g, "'")}"`,
    start > 1 && `showLineNumbers=${start}`,
    marked && `{${marked}}`,
  ]
    .filter(Boolean)
    .join(" ");
  const name = language || (meta && "text");
  pre.properties = meta ? { dataMeta: meta } : {};
  pre.children = [element("code", name ? { className: [`language-${name}`] } : {}, (code ?? pre).children)];
}
