// The tags that become a block of markdown.
import { fence, figure, link, video } from "../site/markup.ts";
import { fill, lookUp, type Scope, splitOutsideQuotes, termValue } from "./expression.ts";

export type Parameters = { listed: string[]; named: Record<string, string> };

const WORD =
  /(?:([\w-]+)(?:\s*=\s*|:\s*(?=["'])|:\s+|(?<=lang):))?("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|[^\s,]+)/gs;

/** Plugins take bare words as text, so a word is a variable only if it is known. */
export function parametersOf(markup: string, scope: Scope): Parameters | undefined {
  const parameters: Parameters = { listed: [], named: {} };
  const filled = fill(markup.replace(/^\((.*)\)$/s, "$1"), scope);
  if (filled === undefined) return undefined;
  for (const [, name, term = ""] of filled.matchAll(WORD)) {
    const value = /^(["']).*\1$/s.test(term)
      ? term.slice(1, -1).replace(/\\(["'])/g, "$1")
      : termValue(term, scope);
    if (value === undefined && /^(page|site|include)\.(?!html$|md$)/.test(term)) {
      if (lookUp(term, scope) === null) continue;
      return undefined;
    }
    if (name) parameters.named[name] = value ?? term;
    else parameters.listed.push(value ?? term);
  }
  return parameters;
}

/** Jekyll writes `ruby linenos mark_lines="1 2"`. Eleventy writes `js 0,2-3`, and counts from 0. */
export function highlight(markup: string, code: string): string {
  const [language, ...options] = splitOutsideQuotes(markup.replace(/^"([^"]*)"/, "$1"), "\\s");
  const option = (names: RegExp): string | undefined => options.find((one) => names.test(one));
  return fence(code, {
    language,
    lineNumbers: option(/^linenos(?!=false)/) !== undefined,
    firstLine: Number(option(/^(linenostart|start_line)=/)?.replace(/\D/g, "")),
    marked:
      option(/^(mark|hl)_lines=/) ?? option(/^\d/)?.replace(/\d+/g, (index) => String(Number(index) + 1)),
  });
}

function figureOf({ listed, named }: Parameters): string | undefined {
  const { src, image_path, image, path, url, alt, caption, title, link: href, ...attributes } = named;
  const source = src ?? image_path ?? image ?? path ?? url ?? listed.shift();
  // What follows the text of an `image` is its sizes, and has no caption.
  if (!source || !/[./]/.test(source) || listed.length > 2) return undefined;
  return figure({
    src: source,
    alt: alt ?? listed[0],
    caption: caption ?? title ?? listed[1],
    link: href,
    attributes,
  });
}

/** Nothing for a tag that is not one of these, or whose parameters are not understood. */
export function blockOf(name: string, parameters: Parameters, inner?: string): string | undefined {
  const { listed, named } = parameters;
  const [first = named.id, second] = listed;
  if (inner?.trim()) {
    if (name !== "figure" || listed.length > 0 || named.src) return undefined;
    const caption = named.caption ? `<figcaption>\n\n${named.caption}\n\n</figcaption>\n` : "";
    return `<figure>\n\n${inner.trim()}\n\n${caption}</figure>`;
  }
  if (name === "figure") return figureOf(parameters);
  if (name === "image" && listed.length <= 2) return figureOf(parameters);
  if (!first) return undefined;
  if (name === "youtube" || name === "vimeo") {
    const id = /(?:^|[?&]v=|\/)([\w-]+)(?:[?&](?!v=).*)?$/.exec(first.replace(/^.*[?&]v=/, ""))?.[1];
    const title = named.title ?? (/\p{L}/u.test(second ?? "") ? second : "");
    return id && video(name, id, title, /[?&](?:t|start)=(\w+)/.exec(first)?.[1]);
  }
  if (name === "gist" && /^[\w/-]+$/.test(first)) {
    const anchor = second ? `#file-${second.toLowerCase().replace(/[^\w]+/g, "-")}` : "";
    return link(`Gist: ${second ?? first}`, `https://gist.github.com/${first}${anchor}`);
  }
  return undefined;
}
