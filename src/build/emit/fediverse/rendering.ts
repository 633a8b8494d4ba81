import { escapeText } from "../../../common/escape.ts";
import { shortHash } from "../../../common/hash.ts";
import { tagPath } from "../../../common/paths.ts";
import { shorten } from "../../../common/text.ts";
import type { FederateAs } from "../../../config/schema.ts";
import { MAX_RENDERING_BYTES, type Rendering, urlOfPath } from "../../../manifest/manifest.ts";
import { plainHashtag, plainLink } from "../../markdown/plain-html.ts";
import { absoluteUrl } from "../../markdown/urls.ts";
import type { Entry } from "../../site/entry.ts";

// Misskey refuses a longer name or summary.
const MAX_NAME = 255;
const MAX_SUMMARY = 500;
const MAX_HASHTAGS = 20;

export type Form = Exclude<FederateAs, false>;

/**
 * Followers hear of a post when this changes, so it covers what the author wrote and nothing that we made
 * of it. Changing the recipe would send an Update for every post of every blog.
 */
export function authoredHash({ document, rendered }: Entry, form: Form): string {
  const { meta, lang, body, isNote } = document;
  const written = [form, meta.title, meta.description, meta.tags, meta.contentWarning, lang, body.trim()];
  return shortHash(
    JSON.stringify([...written, ...rendered.included, ...(isNote && meta.inReplyTo ? [meta.inReplyTo] : [])]),
  );
}

/** Mastodon reads `name` as HTML and others as text. A word joiner keeps `Vec<T>` whole for both. */
const inertInHtml = (text: string): string => text.replace(/<(?=[a-z/!?])|&(?=#?\w+;)/gi, "$&\u2060");

function escapedWithin(text: string, limit: number): string {
  let length = limit;
  while (escapeText(shorten(text, length)).length > limit) length -= 10;
  return escapeText(shorten(text, length));
}

/** Peers drop punctuation from hashtags, which would file C++ under C. */
function hashtagName(tag: string): string | undefined {
  const words = tag
    .replace(/\+/g, " plus ")
    .replace(/(?<=\w)#/g, " sharp ")
    .split(/[^\p{L}\p{M}\p{N}_]+/u)
    .filter(Boolean);
  const name =
    words.length > 1
      ? words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join("")
      : words[0];
  return name && /\p{L}/u.test(name) && name.length <= 100 ? name : undefined;
}

function hashtagsOf(tags: readonly string[], siteUrl: string): Rendering["hashtags"] {
  const found = new Map<string, Rendering["hashtags"][number]>();
  for (const tag of tags) {
    const name = hashtagName(tag);
    if (name) found.set(name.toLowerCase(), { name: `#${name}`, href: urlOfPath(siteUrl, tagPath(tag)) });
  }
  return [...found.values()].slice(0, MAX_HASHTAGS);
}

function hashtagLine(hashtags: Rendering["hashtags"]): string {
  const links = hashtags.map(({ name, href }) =>
    plainHashtag(href, `#<span>${escapeText(name.slice(1))}</span>`),
  );
  return links.length > 0 ? `<p>${links.join(" ")}</p>` : "";
}

const jsonBytes = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));

/** As many leading blocks as fit in `room` bytes. */
function blocksWithin(blocks: readonly string[], room: number): string[] {
  // JSON spends at most six bytes on a character.
  if (blocks.reduce((sum, block) => sum + block.length * 6 + 2, 0) <= room) return [...blocks];
  let left = room;
  const over = blocks.findIndex((block) => {
    left -= jsonBytes(block);
    return left < 0;
  });
  return blocks.slice(0, over < 0 ? blocks.length : over);
}

export function renderingOf(
  { document, rendered, title, description, tags, inReplyTo }: Entry,
  form: Form,
  siteUrl: string,
  attachments = rendered.attachments,
): Rendering {
  const url = urlOfPath(siteUrl, document.path);
  const { contentWarning } = document.meta;
  const hashtags = hashtagsOf(tags, siteUrl);
  const summary = escapedWithin(description, MAX_SUMMARY);
  const frame: Omit<Rendering, "content"> = {
    ...(form === "article"
      ? { type: "Article", name: shorten(inertInHtml(title), MAX_NAME), summary: summary || undefined }
      : { type: "Note", summary: contentWarning && shorten(contentWarning, MAX_SUMMARY) }),
    url,
    language: document.lang,
    sensitive: contentWarning !== undefined,
    hashtags,
    mentions: rendered.mentions,
    images: form === "full" ? attachments : undefined,
    inReplyTo: inReplyTo && absoluteUrl(inReplyTo.href, url),
  };

  const titleHtml = escapeText(shorten(title, MAX_NAME));
  const summaryLine = summary && `<p>${summary}</p>`;
  const linkLine = `<p>${plainLink(url, escapeText(url))}</p>`;
  const inText = new Set(rendered.hashtags?.map((name) => `#${name.toLowerCase()}`));
  const tagLine = hashtagLine(hashtags.filter(({ name }) => !inText.has(name.toLowerCase())));
  if (form === "note") {
    return { ...frame, content: `<p><strong>${titleHtml}</strong></p>${summaryLine}${linkLine}${tagLine}` };
  }

  // The first link gets the preview card, and Misskey cuts a long text before its last line.
  const head =
    form === "full" && (!document.isNote || document.meta.title)
      ? `<p><strong>${plainLink(url, titleHtml)}</strong></p>`
      : "";
  const cutEnding = `<p>[…]</p>${tagLine}${linkLine}`;
  const room = (MAX_RENDERING_BYTES - jsonBytes(frame)) / 2 - jsonBytes(head + cutEnding);
  const { plainBlocks } = rendered;
  const kept = blocksWithin(plainBlocks, room);
  const isWhole = kept.length === plainBlocks.length;
  return {
    ...frame,
    content:
      head +
      (kept.join("") || summaryLine) +
      (isWhole ? (document.isNote ? "" : linkLine) + tagLine : cutEnding),
  };
}
