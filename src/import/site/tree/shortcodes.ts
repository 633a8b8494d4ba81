// Shortcodes of Hugo and Zola, once their syntax is read.
import { escapeHtml } from "../../../common/escape.ts";
import type { Report } from "../../model.ts";
import { argOf, block, type Complain, type Converted, type Shortcode } from "../component.ts";
import { figure, link, video } from "../markup.ts";
import type { OldPage } from "./pages.ts";

/** What a figure's other arguments say, such as a credit, goes into its caption. */
const NO_WORDS =
  /^(0|src|path|url|alt|title|caption|attr|attrlink|link|href|class|style|sizes|srcset|options|command)$/;

function convertFigure(code: Shortcode, src: string): Converted {
  const [attr, attrLink] = [argOf(code, "attr"), argOf(code, "attrlink")];
  const parts = [
    ...[argOf(code, "title"), argOf(code, "caption"), code.inner?.trim()],
    attr && attrLink ? link(attr, attrLink) : attr,
    ...[...code.args].flatMap(([key, value]) =>
      /credit|source|author/.test(key) || (!NO_WORDS.test(key) && /\p{L} +\p{L}/u.test(value)) ? value : [],
    ),
  ];
  const attributes = Object.fromEntries(["width", "height", "class"].map((key) => [key, argOf(code, key)]));
  const [alt, href] = [argOf(code, "alt"), argOf(code, "link", "href")];
  return block(figure({ src, alt, link: href, attributes, caption: parts.filter(Boolean).join(" — ") }));
}

/** Those that both engines have, or that most of their themes do. Nothing for any other. */
export function convertCommon(code: Shortcode): Converted | undefined {
  const name = code.name.replace(/_simple$/, "");
  const id = argOf(code, "id", "0");
  const src = argOf(code, "src", "path", "url", "0");
  if (/^(figure|image|img)$/.test(name)) return src ? convertFigure(code, src) : undefined;
  if (name === "details" && code.inner !== undefined) {
    const open = argOf(code, "open") === "true" ? " open" : "";
    const summary = escapeHtml(argOf(code, "summary", "title", "0") ?? "Details");
    return block(`<details${open}>\n<summary>${summary}</summary>\n\n${code.inner.trim()}\n\n</details>`);
  }
  if (code.inner?.trim()) return undefined;
  if (name === "youtube" || name === "vimeo")
    return id ? block(video(name, id, argOf(code, "title"), argOf(code, "start"))) : undefined;
  const address = addressOf(name, code);
  return address ? block(`<${encodeURI(address)}>`) : undefined;
}

function addressOf(name: string, code: Shortcode): string | undefined {
  const [first, second] = [argOf(code, "0"), argOf(code, "1")];
  const id = argOf(code, "id") ?? second ?? first;
  const user = argOf(code, "user") ?? (second && first);
  if (name === "gist") {
    const file = argOf(code, "file", "2")?.toLowerCase().replace(/\W/g, "-");
    const page = argOf(code, "url") ?? (id && `https://gist.github.com/${user ? `${user}/` : ""}${id}`);
    return page && page + (file ? `#file-${file}` : "");
  }
  if (/^(tweet|twitter|x)$/.test(name)) return id && `https://x.com/${user ?? "i"}/status/${id}`;
  if (name === "instagram") return argOf(code, "id", "0")?.replace(/.+/, "https://www.instagram.com/p/$&/");
  return undefined;
}

/** Gives a function that reports at an offset in the page's body. */
export function complainerFor(
  { from, body, linesAbove }: OldPage,
  report: Report,
): (offset: number) => Complain {
  const breaks = [...body.matchAll(/\n/g)].map(({ index }) => index);
  return (offset) => (cause, fix) => {
    let [low, high] = [0, breaks.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((breaks[middle] ?? 0) < offset) low = middle + 1;
      else high = middle;
    }
    report({ file: from.file, line: linesAbove + low + 1 }, cause, fix);
  };
}

/** A line's start is looked for no further back than this. */
const MAX_INDENT = 200;

/** A block gets lines of its own, in its list item or quote. */
function joined(above: string, { text, isBlock }: Converted, body: string, end: number): string {
  if (!isBlock) return above + text;
  const before = above.slice(above.lastIndexOf("\n") + 1);
  const after = body.slice(end, end + MAX_INDENT);
  const margin = /^[ \t>]*(([-*+]|\d+[.)]) +)?/.exec(before)?.[0] ?? "";
  const [opensLine, endsLine] = [margin === before, /^[ \t]*(\n|$)/.test(after)];
  if (!/^::|\n/.test(text) && !(opensLine && endsLine)) return above + text;

  const indent = margin.replace(/[^\t>]/g, " ");
  const blank = `\n${indent.trimEnd()}`;
  const gap = `${blank}\n${indent}`;
  const isClearAbove = opensLine && (indent !== margin || /(^|\n)[ \t>]*\n[ \t>]*$|^[ \t>]*$/.test(above));
  const isClearBelow = /^\s*$|^[ \t]*\n[ \t>]*\n/.test(after);
  const lead = isClearAbove ? above : (opensLine ? above.slice(0, -before.length - 1) : above) + gap;
  const lines = text.replace(/\n(?=(.?))/g, (_, next) => (next ? `\n${indent}` : blank));
  return lead + lines + (isClearBelow ? "" : endsLine ? blank : gap);
}

export type Writer = {
  write(text: string): void;
  /** Adds what a shortcode that ends at `end` became. */
  place(converted: Converted, end: number): void;
  text(): string;
};

/** Collects the new text of a body. Only its last characters are looked at again, however long it grows. */
export function writerFor(body: string): Writer {
  let [settled, tail] = ["", ""];
  return {
    write(text) {
      tail += text;
    },
    place(converted, end) {
      settled += tail.slice(0, -MAX_INDENT);
      tail = joined(tail.slice(-MAX_INDENT), converted, body, end);
    },
    text: () => settled + tail,
  };
}

/** Takes away the margin of the shortcode's own line from the lines inside it. */
export function withoutMargin(inner: string, body: string, start: number): string {
  const margin = /(?:^|\n)([ \t>]+)$/.exec(body.slice(Math.max(0, start - MAX_INDENT), start))?.[1];
  return margin ? inner.replaceAll(`\n${margin}`, "\n") : inner;
}
