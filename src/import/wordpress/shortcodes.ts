// The shortcodes of WordPress itself and of wordpress.com, as HTML.
import { decodeHTML } from "entities";
import { escapeHtml } from "../../common/escape.ts";
import { CODE_SHORTCODE, codeBlock, LANGUAGE_SHORTCODE } from "./code.ts";
import { type Export, fileUrlOf, type Item, metaOf } from "./export.ts";
import { field } from "./xml.ts";

export type Shortcode = {
  /** Those with no name are under "0", "1" and so on. */
  attributes: Record<string, string | undefined>;
  /** Nothing if it has no closing tag. */
  inner: string | undefined;
  item: Item;
  wxr: Export;
  expand(text: string): string;
  report(cause: string, fix: string): void;
};

/** Gives nothing if the shortcode lacks what it needs. */
type Handler = (shortcode: Shortcode) => string | undefined;

export function parseAttributes(text: string): Shortcode["attributes"] {
  let index = 0;
  const found = text.replace(/^=/, "").matchAll(/(?:([\w-]+)\s*=\s*)?(?:"([^"]*)"|'([^']*)'|(\S+))/g);
  return Object.fromEntries(
    Array.from(found, ([, name, double, single, bare]) => [
      name?.toLowerCase() ?? index++,
      decodeHTML(double ?? single ?? bare ?? ""),
    ]),
  );
}

const figure = (content: string, caption: string): string =>
  caption.trim()
    ? `<figure>${content}<figcaption>${caption.trim()}</figcaption></figure>`
    : `<p>${content}</p>`;

const link = (url: string, text = url): string => `<a href="${escapeHtml(url)}">${escapeHtml(text)}</a>`;

/** Alone in a paragraph, the address of a video becomes an embed, and any other a link. */
export const embed = (url: string): string => `<p>${link(url)}</p>`;

export const math = (tex: string): string =>
  `<code class="language-math">${escapeHtml(decodeHTML(tex).trim())}</code>`;

const isAddress = (text: string | undefined): text is string => /^(https?:)?\/\S+$/.test(text ?? "");

const caption: Handler = ({ attributes, inner, expand }) => {
  if (inner === undefined) return undefined;
  const [picture = ""] = /^\s*(<a\b[^<>]*>\s*)?<img\b[^<>]*>(\s*<\/a>)?/i.exec(inner) ?? [];
  if (attributes.caption || !picture) return figure(expand(inner), attributes.caption ?? "");
  return figure(picture.trim(), expand(inner.slice(picture.length)));
};

function attachmentsOf({ attributes, item, wxr, report }: Shortcode, kind: RegExp): Item[] {
  const idsIn = (list = ""): string[] => list.match(/\d+/g) ?? [];
  const listed = idsIn(attributes.ids ?? attributes.include);
  if (listed.length > 0) {
    return listed.flatMap((id) => {
      const found = wxr.byId.get(id);
      if (found?.type === "attachment") return found;
      report(
        `attachment ${id} is not in the export, and was left out`,
        'export "All content", or add it by hand',
      );
      return [];
    });
  }
  const excluded = new Set(idsIn(attributes.exclude));
  const order = ({ node }: Item): number => Number(field(node, "wp:menu_order"));
  return (wxr.attachments.get(attributes.id ?? item.id) ?? [])
    .filter((one) => !excluded.has(one.id) && kind.test(fileUrlOf(one)))
    .sort((a, b) => order(a) - order(b) || Number(a.id) - Number(b.id));
}

const gallery: Handler = (shortcode) =>
  attachmentsOf(shortcode, /\.(jpe?g|png|gif|webp|avif|svg)$/i)
    .map((one) => {
      const alt = decodeHTML(metaOf(one, "_wp_attachment_image_alt") ?? one.title);
      return figure(`<img src="${escapeHtml(fileUrlOf(one))}" alt="${escapeHtml(alt)}">`, one.excerpt);
    })
    .join("") || undefined;

const playlist: Handler = (shortcode) =>
  attachmentsOf(shortcode, /\.(mp[34]|m4[av]|og[gv]|wav|webm|flac)$/i)
    .map((one) => `<p>${link(fileUrlOf(one), one.title || undefined)}</p>`)
    .join("") || undefined;

const player =
  (tag: string): Handler =>
  ({ attributes: { poster, ...attributes } }) => {
    const url = Object.values(attributes)
      .map((value) => value?.split("|")[0])
      .find(isAddress);
    if (!url || !/\.\w+(\?|$)/.test(url.replace(/^.*?\/\/[^/]*/, ""))) return url && embed(url);
    const picture = poster ? ` poster="${escapeHtml(poster)}"` : "";
    return `<p><${tag} controls src="${escapeHtml(url)}"${picture}></${tag}></p>`;
  };

/** `site` is what makes an address of a bare id. */
const embedOf =
  (site?: string): Handler =>
  ({ attributes, inner }) => {
    const given = attributes.url ?? (inner ? decodeHTML(inner).trim() : (attributes[0] ?? attributes.id));
    if (isAddress(given)) return embed(given);
    return site && given && /^[\w/-]+$/.test(given) ? embed(site + given) : undefined;
  };

const HANDLERS = new Map<string, Handler>(
  Object.entries({
    caption,
    wp_caption: caption,
    gallery,
    slideshow: gallery,
    playlist,
    audio: player("audio"),
    video: player("video"),
    embed: embedOf(),
    soundcloud: embedOf(),
    tweet: embedOf("https://twitter.com/i/status/"),
    youtube: embedOf("https://youtu.be/"),
    vimeo: embedOf("https://vimeo.com/"),
    gist: embedOf("https://gist.github.com/"),
    wpvideo: embedOf("https://videopress.com/v/"),
    videopress: embedOf("https://videopress.com/v/"),
    latex: ({ inner }: Shortcode) => inner && math(inner),
  }),
);

export function handlerOf(name: string): Handler | undefined {
  const language = LANGUAGE_SHORTCODE.test(name) ? name : undefined;
  if (!language && !CODE_SHORTCODE.test(name)) return HANDLERS.get(name);
  return ({ attributes: { lang, title, highlight, firstline, ...rest }, inner }) =>
    inner &&
    codeBlock(inner, { language: language ?? rest.language ?? lang ?? rest[0], title, highlight, firstline });
}
