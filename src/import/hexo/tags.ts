// The tag plugins that markdown can say. One that gives nothing becomes a component call.
import { posix } from "node:path";
import { escapeHtml } from "../../common/escape.ts";
import type { BodyTools } from "../folder/site.ts";
import { destination, fence, figure, link, video } from "../site/markup.ts";

export type Tag = { name: string; markup: string; words: string[]; body?: string };

export type TagTools = BodyTools & {
  postNamed(name: string): { title: string; path: string } | undefined;
  codeOf(name: string): string | undefined;
};

type Converters = Record<string, (tag: Tag, tools: TagTools) => string | undefined>;

const isAddress = (word: string): boolean => /^(https?:)?\/\/|^\//.test(word);
const isFlag = (word: string): boolean => /^(true|false)$/.test(word);

/** Parts options such as `lang:js` from the other words. */
function optionsOf(words: readonly string[]): { options: Record<string, string>; rest: string[] } {
  const isOption = (word: string): boolean =>
    /^(lang(uage)?|line_number|line_threshold|highlight|first_line|mark|wrap|from|to):/.test(word);
  return {
    options: Object.fromEntries(words.filter(isOption).map((word) => word.split(":"))),
    rest: words.filter((word) => !isOption(word)),
  };
}

/** The words before the first address, that address, and the words after it. */
function aroundAddress(words: readonly string[]): [string, string | undefined, string] {
  const at = words.findIndex(isAddress);
  return at < 0
    ? [words.join(" "), undefined, ""]
    : [words.slice(0, at).join(" "), words[at], words.slice(at + 1).join(" ")];
}

function codeBlock({ words, body = "" }: Tag): string {
  const { options, rest } = optionsOf(words);
  const [title, address, label] = aroundAddress(rest);
  const code = fence(body, {
    language: options.lang ?? options.language ?? /^\S+\.([a-z]+)$/.exec(title)?.[1],
    title,
    firstLine: Number(options.first_line) || undefined,
    lineNumbers: options.line_number === "true" || "first_line" in options,
    marked: options.mark,
  });
  return address ? `${code}\n\n${link(label || address, address)}` : code;
}

const formula = ({ body = "" }: Tag): string => {
  const tex = body.trim().replace(/^\$+|\$+$/g, "");
  return body.includes("\n") ? fence(tex, { language: "math" }) : `$${tex}$`;
};

/** What stands in these is neither markdown nor tags. */
export const VERBATIM_TAGS: Record<string, (tag: Tag) => string> = {
  codeblock: codeBlock,
  code: codeBlock,
  raw: ({ body = "" }) => body,
  verbatim: ({ body = "" }) => body,
  mermaid: ({ words, body = "" }) =>
    fence(`${words.join(" ")}\n${body.replace(/^\n/, "")}`, { language: "mermaid" }),
  katex: formula,
  mathjax: formula,
};

/** `{% img [classes] path [width] [height] ["title" ["alt"]] %}` */
export function picture({ words }: Pick<Tag, "words">): string | undefined {
  const at = words.findIndex((word) => isAddress(word) || /\.\w{2,5}$/.test(word));
  const src = words[at];
  if (!src) return undefined;
  const after = words.slice(at + 1);
  const [width, height] = after.splice(
    0,
    [...after, ""].findIndex((word, index) => index > 1 || !/^\d+$/.test(word)),
  );
  const text = after.join(" ");
  const [, title = text.replace(/^(["'])(.*)\1$/, "$2"), alt = title] =
    /^["']?([^"']+?)["']?\s*["']([^"']+)["']$/.exec(text) ?? [];
  const attributes = {
    class: words.slice(0, at).join(" "),
    width,
    height,
    title: title === alt ? "" : title,
  };
  if (!Object.values(attributes).some(Boolean)) return figure({ src, alt });
  const pairs = Object.entries({ src, alt, ...attributes }).filter(([, value]) => value);
  return `<img ${pairs.map(([key, value = ""]) => `${key}="${escapeHtml(value)}"`).join(" ")}>`;
}

/** Alone on its line, a picture's tag would make HTML of the markdown under it. For prose that holds no code. */
export const partFromPictures = (prose: string): string =>
  prose.replace(/^(<img [^<>]*>)[ \t]*\n(?=[^\s<])/gm, "$1\n\n");

function anchor({ words }: Tag): string | undefined {
  const [text, address, title] = aroundAddress(words.filter((word) => !isFlag(word)));
  return (
    address &&
    link(text || address, address).replace(/\)$/, () => (title ? ` ${JSON.stringify(title)})` : ")"))
  );
}

const labelled = (text: readonly string[], otherwise: string, address: string): string =>
  link(text.filter((word) => !isFlag(word)).join(" ") || otherwise, address);

const siteLink = ({ words: [text = "", path = ""] }: Tag): string => link(text, posix.join("/", path));

/** Of themes: `{% btn address, text, icon %}`. */
function button({ markup }: Tag): string | undefined {
  const [address, text] = markup.split(",").map((part) => part.trim().replace(/^["']|["']$/g, ""));
  return address && text && link(text, address);
}

/** Of themes: `{% label colour@text %}` or `{% label text colour %}`. */
const label = ({ markup, words }: Tag): string =>
  `<mark>${markup.includes("@") ? markup.replace(/^[^@]*@/, "").trim() : (words[0] ?? "")}</mark>`;

export const INLINE_TAGS: Converters = {
  label,
  button,
  btn: button,
  img: picture,
  asset_img: picture,
  asset_path: ({ words: [name] }) => name && destination(name),
  asset_link: ({ words: [name, ...text] }) => name && labelled(text, name, name),
  link: anchor,
  a: anchor,
  anchor,
  url_for: siteLink,
  full_url_for: siteLink,
  post_path: ({ words: [name = ""] }, { postNamed }) => postNamed(name)?.path,
  post_link({ words: [target = "", ...text] }, { postNamed }) {
    const [name = "", hash] = target.split("#");
    const post = postNamed(name);
    return post && labelled(text, post.title, hash ? `${post.path}#${hash}` : post.path);
  },
};

const quoted = (text: string): string => text.replace(/^/gm, "> ").replace(/^> $/gm, ">");

function quotation({ words, body }: Tag): string | undefined {
  const [author, address, title] = aroundAddress(words);
  const source = [author, address && link(title || address, address)].filter(Boolean).join(", ");
  return body && quoted(source ? `${body}\n\n— ${source}` : body);
}

const plainQuotation = ({ body }: Tag): string | undefined => body && quoted(body);

/** Tabs follow one another. Their titles stand in comments, which would hide them. */
const tabs = ({ body }: Tag): string | undefined =>
  body
    ?.replace(/<!--\s*(?:end)?tab\b([^@\n]*?)(?:@[^\n]*?)?-->/g, (_, title: string) =>
      title.trim() ? `\n**${title.trim()}**\n` : "",
    )
    .trim();

const ALERTS: Record<string, string> = {
  success: "TIP",
  primary: "IMPORTANT",
  warning: "WARNING",
  danger: "CAUTION",
};

/** The note of the themes NexT, Butterfly and Fluid. Its words are a style, and may end in a title. */
function note({ words, body }: Tag): string | undefined {
  const isStyle =
    /^(default|primary|secondary|success|info|warning|danger|light|simple|modern|flat|disabled|no-icon|blue|pink|red|purple|orange|green|fa[bsr]? .*)$/;
  const title = words.filter((word) => !isStyle.test(word)).join(" ");
  const kind = words.map((word) => ALERTS[word]).find(Boolean) ?? "NOTE";
  return (
    (body || title) && quoted(`[!${kind}]\n${body && title ? `**${title}**\n\n${body}` : body || title}`)
  );
}

export const BLOCK_TAGS: Converters = {
  blockquote: quotation,
  quote: quotation,
  pullquote: plainQuotation,
  centerquote: plainQuotation,
  cq: plainQuotation,
  tabs,
  subtabs: tabs,
  note,
  youtube: ({ words: [id, type] }) =>
    id && (type === "playlist" ? `<https://www.youtube.com/playlist?list=${id}>` : video("youtube", id)),
  vimeo: ({ words: [id] }) => id && video("vimeo", id),
  gist: ({ words: [id, file] }) => id && link(file ?? `Gist ${id}`, `https://gist.github.com/${id}`),
  jsfiddle: ({ words: [id] }) => id && link(`JSFiddle ${id}`, `https://jsfiddle.net/${id}/`),
  iframe: ({ words: [src, width = "100%", height = "300"] }) =>
    src &&
    `<iframe src="${escapeHtml(src)}" width="${escapeHtml(width)}" height="${escapeHtml(height)}"></iframe>`,
  include_code({ words }, { codeOf }) {
    const { options, rest } = optionsOf(words);
    const name = rest.pop() ?? "";
    const lines = codeOf(name)
      ?.split("\n")
      .slice(Number(options.from ?? 1) - 1, Number(options.to) || undefined);
    const title = rest.join(" ") || posix.basename(name);
    return (
      lines && fence(lines.join("\n"), { language: options.lang ?? posix.extname(name).slice(1), title })
    );
  },
};
