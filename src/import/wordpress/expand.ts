// One pass over a post's text that turns shortcodes and block comments into HTML, keeping lines where they were.

import { MAX_DOCUMENT_BYTES } from "../../build/content/document.ts";
import { linesIn, oneLine, shorten } from "../../common/text.ts";
import type { Report } from "../model.ts";
import { codeAttributes } from "./code.ts";
import { type Export, type Item, isOpen, metaOf } from "./export.ts";
import { embed, handlerOf, math, parseAttributes } from "./shortcodes.ts";

const MAX_DEPTH = 20;
const TOKEN =
  /<!--|<(?<verbatim>pre|code|script|style|textarea)(?=[\s>])|<[a-z][^<>]*>|\$latex[ =](?<tex>[^$\n]+)\$|\[(?<escape>\[?)(?<name>[a-z][\w-]*)(?<rest>[\s=/][^[\]]*)?\]/gi;
const BLOCK = /^\s*wp:(?:core\/)?([\w/-]+)\s*(\{.*\})?\s*(\/?)$/s;
const WRAPPED_CODE = /^\[(code|sourcecode)[\s\]].*\[\/\1\]$/s;
/** Blocks that WordPress fills from the database although they have a closing comment. */
const DYNAMIC = /^(query|comments|navigation|social-links|jetpack\/(contact-form|subscriptions))$/;

type Context = { item: Item; wxr: Export; report: Report; within: Item[]; budget: { left: number } };

/** The same HTML on at least as many lines as what it replaces. `wp:` comments are dropped later. */
function inPlaceOf(replaced: string, html: string): string {
  const lacking = linesIn(replaced) - linesIn(html);
  return lacking > 0 ? `${html}<!--wp:${"\n".repeat(lacking)}-->` : html;
}

function parseJson(text: string | undefined): Record<string, unknown> {
  try {
    return Object(JSON.parse(text ?? "{}"));
  } catch {
    return {};
  }
}

function footnotesOf(item: Item): string | undefined {
  const notes = Object.values(parseJson(metaOf(item, "footnotes"))).map((note) => {
    const { id, content = "" } = Object(note);
    return `<li id="${String(id).replace(/[^\w-]/g, "")}">${content}</li>`;
  });
  return notes.length > 0 ? `<ol class="wp-block-footnotes">${notes.join("")}</ol>` : undefined;
}

function reusable(ref: unknown, context: Context): string | undefined {
  const { wxr, within, budget } = context;
  const block = wxr.byId.get(String(ref));
  if (block?.type !== "wp_block" || !isOpen(block) || within.includes(block)) return undefined;
  budget.left -= block.content.length;
  if (budget.left < 0 || within.length > MAX_DEPTH) return undefined;
  return expand(block.content, block.contentLine, { ...context, within: [...within, block] });
}

/** Prose has brackets too, as in "[sic]" or "a[i]". */
const looksLikeShortcode = (name: string, rest: string): boolean =>
  /[_-]/.test(name) || /=|\/$|https?:/.test(rest);

function expand(text: string, firstLine: number, context: Context): string {
  const { item, wxr } = context;
  const lower = text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
  const nextOf = new Map<string, number>();
  /** Remembers each answer, so that many unclosed tags cost one search. */
  function find(wanted: string, from: number): number {
    const known = nextOf.get(wanted);
    if (known === undefined || (known >= 0 && known < from)) nextOf.set(wanted, lower.indexOf(wanted, from));
    return nextOf.get(wanted) ?? -1;
  }
  const closers = new Set(lower.match(/\[\/[\w-]+\]/g));
  let line = firstLine;
  let pendingCode = "";
  const report = (cause: string, fix: string): void => context.report({ ...item.at, line }, cause, fix);

  type Step = { end: number; html?: string };

  function comment(start: number): Step {
    const close = find("-->", start);
    if (close < 0) return { end: start + 4 };
    const [inside, end] = [text.slice(start + 4, close), close + 3];
    if (/^more(\s|$)/.test(inside)) return { end, html: "<!--more-->" };
    if (inside === "noteaser") return { end, html: "" };
    if (inside === "nextpage") {
      report(
        "a page break was removed: the post is one page now",
        "nothing, unless you want to split the post",
      );
      return { end, html: "" };
    }
    const [, name, json, isEmpty] = BLOCK.exec(inside.trim()) ?? [];
    if (!name) return { end };
    const { ref, url, language, title, highlightLines, highlightedLines, firstLineNumber } = parseJson(json);
    const given = {
      language,
      title,
      highlight: highlightLines ?? highlightedLines,
      firstline: firstLineNumber,
    };
    pendingCode = /code/.test(name) ? codeAttributes(given) : "";
    if (!isEmpty && !DYNAMIC.test(name)) return { end };
    let html: string | undefined;
    if (name === "block") html = reusable(ref, context);
    else if (name === "footnotes") html = footnotesOf(item);
    else if (/embed/.test(name) && typeof url === "string") html = embed(url);
    if (html !== undefined) return { end, html };
    const cause =
      name === "block"
        ? `the reusable block ${ref} is missing, private or nested without end, and was left out`
        : `the ${name} block is filled by WordPress as it runs, and what it showed was left out`;
    report(cause, "write what should stand there, if anything");
    return { end };
  }

  function shortcode(
    start: number,
    tag: string,
    { name = "", rest = "", escape: doubled }: Record<string, string | undefined>,
  ): Step {
    const key = name.toLowerCase();
    const handler = handlerOf(key);
    const afterTag = start + tag.length;
    const closer = `[/${key}]`;
    const close = closers.has(closer) && !rest.endsWith("/") ? find(closer, afterTag) : -1;
    // In "[audio a] … [audio b][/audio]" the closing tag is the second one's.
    const again =
      close >= 0 && /^(audio|video|gallery|caption|wp_caption|youtube|vimeo)$/.test(key)
        ? find(`[${key}`, afterTag)
        : -1;
    const isClosed = close >= 0 && (again < 0 || again > close);
    const end = isClosed ? close + closer.length : afterTag;
    if (doubled) {
      const last = text[afterTag] === "]" ? afterTag : end;
      if (!handler || text[last] !== "]") return { end: start + 1 };
      return { end: last + 1, html: text.slice(start + 1, last) };
    }
    const html = handler?.({
      attributes: parseAttributes(rest.replace(/\s\/$/, "")),
      inner: isClosed ? text.slice(afterTag, close) : undefined,
      item,
      wxr,
      report,
      expand: (inner) => expand(inner, line, context),
    });
    if (html !== undefined) return { end, html };
    const isAlone =
      /^(\n|>|)$/.test(text[start - 1] ?? "") && /^(\n|<|)$/.test(text[afterTag] ?? "") && !rest;
    if (isClosed || isAlone || looksLikeShortcode(name, rest)) {
      report(
        `the shortcode ${shorten(oneLine(tag), 60)} could not be converted, and stays as text`,
        "replace or remove it",
      );
    }
    return { end: afterTag };
  }

  function step({ 0: token, index, groups = {} }: RegExpExecArray): Step {
    const end = index + token.length;
    if (token === "<!--") return comment(index);
    if (groups.name) return shortcode(index, token, groups);
    if (groups.tex) return { end, html: math(groups.tex.replace(/&(amp;)?(s|bg|fg)=\S*/g, "")) };
    if (!groups.verbatim) return { end };
    const close = Math.max(end, find(`</${groups.verbatim.toLowerCase()}`, end));
    const inner = text.slice(end, close);
    // People wrap the shortcode in a <pre>, so that the visual editor spares its spaces.
    const content = inner.slice(inner.indexOf(">") + 1);
    if (/^<pre/i.test(token) && WRAPPED_CODE.test(content.trim()))
      return { end: close, html: expand(content, line, context) };
    const html = token + pendingCode + inner;
    pendingCode = "";
    return { end: close, html };
  }

  const tokens = new RegExp(TOKEN);
  let result = "";
  let done = 0;
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const before = text.slice(done, match.index);
    line += linesIn(before);
    const { end, html } = step(match);
    const replaced = text.slice(match.index, end);
    result += before + (html === undefined ? replaced : inPlaceOf(replaced, html));
    line += linesIn(replaced);
    tokens.lastIndex = done = end;
  }
  return result + text.slice(done);
}

export function expandedContent(item: Item, wxr: Export, report: Report): string {
  return expand(item.content, item.contentLine, {
    item,
    wxr,
    report,
    within: [],
    budget: { left: MAX_DOCUMENT_BYTES },
  });
}
