// What other generators' tags become in our markdown. Each gives a block, with no blank line around it.
import { escapeHtml } from "../../common/escape.ts";
import { oneLine } from "../../common/text.ts";

export type FenceOptions = {
  language?: string;
  title?: string;
  lineNumbers?: boolean;
  firstLine?: number;
  /** Such as `1 3-5`, with any separators. */
  marked?: string;
};

export function fence(code: string, options: FenceOptions = {}): string {
  const { language, title, lineNumbers, firstLine } = options;
  const marked = options.marked?.match(/\d+(-\d+)?/g)?.join(",");
  const words = [
    title && `title=${JSON.stringify(title.replaceAll("`", "'"))}`,
    lineNumbers && "showLineNumbers",
    firstLine && firstLine !== 1 && `startLineNumber=${firstLine}`,
    marked && `{${marked}}`,
  ].filter(Boolean);
  const info = [language || (words.length > 0 ? "text" : ""), ...words].join(" ");
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const ticks = "`".repeat(longest + 1);
  return `${ticks}${info}\n${code.replace(/^([ \t]*\n)+/, "").trimEnd()}\n${ticks}`;
}

/** An address as it can stand between a link's parentheses. */
export function destination(address: string): string {
  return address.replace(/[\s()<>]/g, (character) =>
    /[()]/.test(character) ? `\\${character}` : encodeURIComponent(character),
  );
}

const plain = (text: string): string => oneLine(text).replace(/[\\[\]*_`<]/g, "\\$&");

/** `text` is plain text. */
export const link = (text: string, address: string): string => `[${plain(text)}](${destination(address)})`;

export type Figure = {
  src: string;
  alt?: string;
  /** Markdown. */
  caption?: string;
  link?: string;
  /** Such as `width` and `class`, which only HTML can say. */
  attributes?: Record<string, string | undefined>;
};

export function figure({ src, alt = "", caption = "", link: href, attributes = {} }: Figure): string {
  const others = Object.entries(attributes).filter(([, value]) => value);
  const text = oneLine(caption);
  if (others.length === 0 && !/[*_`[<]/.test(text) && !(href && text)) {
    const image = `![${plain(alt)}](${destination(src)}${text && ` "${text.replace(/["\\]/g, "\\$&")}"`})`;
    return href ? `[${image}](${destination(href)})` : image;
  }
  const written = [["src", src], ["alt", alt], ...others].map(
    ([name, value = ""]) => `${name}="${escapeHtml(value)}"`,
  );
  const image = `<img ${written.join(" ")}>`;
  const linked = href ? `<a href="${escapeHtml(href)}">${image}</a>` : image;
  // The blank lines make the caption markdown again.
  return `<figure>\n${linked}\n${text && `<figcaption>\n\n${text}\n\n</figcaption>\n`}</figure>`;
}

/** `start` is in seconds. */
export function video(host: "youtube" | "vimeo", id: string, title = "", start?: string): string {
  const [page, from] = host === "youtube" ? ["https://youtu.be/", "?t="] : ["https://vimeo.com/", "#t="];
  return `![${plain(title)}](${destination(page + id + (start ? from + start : ""))})`;
}
