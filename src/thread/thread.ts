// The one rendering of a conversation. The build writes it into pages, and the server hands it to the
// script that brings those pages up to date.

import { html, raw } from "hono/html";
import { escapeText } from "../common/escape.ts";
import { shortHash } from "../common/hash.ts";
import { sanitizeRemoteHtml } from "../common/remote-html.ts";
import type { Config } from "../config/schema.ts";
import type { Counts, Picture, PublicReply } from "../manifest/conversation.ts";
import type { Html } from "../theme.ts";
import { dateFormatter } from "../words/dates.ts";
import { wordsFor } from "../words/words.ts";
import { withEmoji } from "./emoji.ts";
import { nest } from "./nest.ts";
import { anchorOf } from "./pages.ts";

const REMOTE_LINK = "nofollow noopener noreferrer ugc";

export type ThreadOptions = {
  config: Config;
  language: string;
  /** Nothing, for a picture that is not at hand. */
  urlOf(picture: Picture): string | undefined;
  /** Stands in for the sanitizer, for a caller that has run it beforehand. */
  clean?(html: string): string;
};

/** One page of replies. `version` is a hash of them. */
export type RenderedReplies = { list: Html | undefined; version: string };

/** The numbers of the whole conversation, and the page that follows this one. */
export type ThreadFrame = Counts & { next?: { page: number; href: string } };

/** The same for the same data, in whichever order its keys came. */
function versionOf(data: unknown): string {
  return shortHash(
    JSON.stringify(data, (_, value) =>
      value?.constructor === Object
        ? Object.entries(value)
            .filter(([, field]) => field !== undefined)
            .sort()
        : value,
    ),
  );
}

export function renderReplies(
  replies: readonly PublicReply[],
  { config, language, urlOf, clean = sanitizeRemoteHtml }: ThreadOptions,
): RenderedReplies {
  const say = wordsFor(language, config);
  const formatDate = dateFormatter(language, config.timezone);
  const onPage = new Set(replies.map(({ id }) => id));
  const answers = nest(replies);
  const asText = (text: string, emoji: PublicReply["emoji"]): Html =>
    raw(withEmoji(escapeText(text), emoji, urlOf));

  function attachment({ url, description, preview }: PublicReply["attachments"][number]): Html {
    const source = preview && urlOf(preview);
    const label = description || say("attachment");
    const shown = source
      ? html`<img src="${source}" alt="${label}" width="${preview.width}" height="${preview.height}" loading="lazy">`
      : label;
    return html`<a href="${url}" rel="${REMOTE_LINK}">${shown}</a> `;
  }

  function body(reply: PublicReply): Html {
    // Again, because a snapshot is a file that may have come from anywhere.
    const text = raw(withEmoji(clean(reply.html), reply.emoji, urlOf));
    const content = html`<div class="reply-text p-content" dir="auto"${reply.language && html` lang="${reply.language}"`}>${text}</div>`;
    const files =
      reply.attachments.length > 0 && html`<p class="reply-files">${reply.attachments.map(attachment)}</p>`;
    if (reply.warning)
      return html`<details><summary>${asText(reply.warning, reply.emoji)}</summary>${content}${files}</details>`;
    return html`${content}${files && reply.sensitive ? html`<details><summary>${say("showAttachments")}</summary>${files}</details>` : files}`;
  }

  function heading({ author, own, url, parent, published, updated }: PublicReply): Html {
    const avatar = author.avatar && urlOf(author.avatar);
    const face = avatar
      ? html`<img class="reply-face u-photo" src="${avatar}" alt="" width="40" height="40" loading="lazy">`
      : html`<span class="reply-face" aria-hidden="true">${[...(author.name || author.handle.slice(1))][0]}</span>`;
    return html`<p class="reply-head"><a class="p-author h-card" href="${author.url}" rel="${REMOTE_LINK}">${face}<bdi class="p-name">${asText(author.name || author.handle, author.emoji)}</bdi></a> ${
      own && html`<span class="reply-own">${say("author")}</span> `
    }<bdi class="reply-handle">${author.handle}</bdi> <a class="u-url" href="${url}" rel="${REMOTE_LINK}"><time class="dt-published" datetime="${published}">${formatDate(published, { dateStyle: "medium" })}</time></a>${
      updated && html` <span>${say("edited")}</span>`
    }${parent && !onPage.has(parent) && html` <a href="${parent}" rel="${REMOTE_LINK}">${say("answersEarlier")}</a>`}</p>`;
  }

  function list(parent: string | null): Html | undefined {
    const items = answers
      .get(parent)
      ?.map(
        (reply) =>
          html`<li id="${anchorOf(reply.id)}"><div class="reply p-comment h-cite">${heading(reply)}${body(reply)}</div>${list(reply.id)}</li>\n`,
      );
    return items && html`<ol class="replies">${items}</ol>`;
  }

  return { list: list(null), version: versionOf(replies) };
}

export function renderThread(
  { replies, likes, boosts, quotes, next }: ThreadFrame,
  { list, version }: RenderedReplies,
  { config, language }: Pick<ThreadOptions, "config" | "language">,
): Html {
  const say = wordsFor(language, config);
  const numbers = [
    ["replyCount", replies],
    ["likeCount", likes],
    ["boostCount", boosts],
    ["quoteCount", quotes],
  ] as const;
  const counts = numbers
    .filter(([, count]) => count > 0)
    .map(([word, count]) => html`<span>${say(word, { count })}</span> `);
  const more =
    next &&
    html`<p class="thread-more"><a href="${next.href}" data-page="${next.page}">${say("moreReplies")}</a></p>`;
  // The version lets the script leave a page alone that is up to date.
  return html`<div class="thread" data-version="${versionOf([version, numbers])}">${counts.length > 0 && html`<p class="thread-counts">${counts}</p>`}${
    list ?? html`<p class="thread-empty">${say("noReplies")}</p>`
  }${more}</div>`;
}
