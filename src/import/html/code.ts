// Gets code back out of what highlighters made of it.
import type { Element, Nodes } from "hast";
import type { Code } from "mdast";
import { classesOf, eachElement, isElement } from "../../common/hast.ts";

const LANGUAGE =
  /(?:^|\s)(?:(?:language|lang|highlight-source|highlight|src)-|(?:brush|lang):\s*|sourceCode\s+(?!sourceCode|numberSource))([\w#+.-]+)/;
const NO_LANGUAGE = /^(plain|plaintext|none|fallback|default|nil|block)$/;
const NUMBERS = /^(lineno|linenos|lnt|ln|linenr|gutter|rouge-gutter|line-number|line-numbers-rows)$/;
const HIGHLIGHTER =
  /^(highlight|highlighter-rouge|codehilite|chroma|sourceCode|rouge-table|highlighttable|lntable|syntaxhighlighter|highlight-.+|language-.+)$/;

const isNumbers = (node: Element): boolean =>
  !isElement(node, "pre", "code") &&
  (classesOf(node).some((name) => NUMBERS.test(name)) ||
    /user-select:\s*none/.test(String(node.properties.style)));

function codeIn(node: Nodes): string {
  if (node.type === "text") return node.value;
  if (node.type !== "element" || isNumbers(node)) return "";
  if (node.tagName === "br") return "\n";
  const code = node.children.map(codeIn).join("");
  return isElement(node, "div", "p", "tr") && !code.endsWith("\n") ? `${code}\n` : code;
}

function languageOf(node: Element): string | undefined {
  const { dataLang, dataLanguage, dataEnlighterLanguage, lang } = node.properties;
  const named = dataLang || dataLanguage || dataEnlighterLanguage || (node.tagName === "pre" && lang);
  return /^[\w#+.-]+/.exec(String(named || ""))?.[0] ?? LANGUAGE.exec(classesOf(node).join(" "))?.[1];
}

/** The fence for a `pre`, or for a highlighter's wrapping of one. Nothing if it holds more than code. */
export function fenceOf(node: Element): Code | undefined {
  if (node.tagName !== "pre" && !classesOf(node).some((name) => HIGHLIGHTER.test(name))) return undefined;
  const blocks: Element[] = [];
  let language: string | undefined;
  let isNumbered = false;
  let hasMarkup = false;
  eachElement({ type: "root", children: [node] }, (inner) => {
    // Chroma with inline styles marks each number, and not their cell.
    const isGutter =
      isNumbers(inner) ||
      (inner.tagName === "td" && /^\s*(\d+\s+)*$/.test(codeIn(inner)) && blocks.length === 0);
    isNumbered ||= isGutter;
    if (isGutter) return "skip";
    language ??= languageOf(inner);
    hasMarkup ||=
      isElement(inner, "img", "sub", "sup") ||
      (inner.tagName === "a" && !!inner.properties.href && codeIn(inner) !== "");
    return inner.tagName === "pre" && blocks.push(inner);
  });
  const pre = blocks.at(-1);
  if (!pre || hasMarkup) return undefined;
  const value = codeIn(pre);
  const rest = codeIn(node).replace(value, "");
  if (!(isNumbered ? /^[\s\d]*$/ : /^\s*$/).test(rest)) return undefined;
  const meta = String(pre.properties.dataMeta ?? (isNumbered ? "showLineNumbers" : "")) || undefined;
  const lang = language && !NO_LANGUAGE.test(language) ? language.toLowerCase() : meta && "text";
  return { type: "code", lang, meta, value: value.replace(/^\n+/, "").trimEnd() };
}
