// The one rendering of a conversation. The build writes it into pages, and the server hands it to the
// script that brings those pages up to date.
import { html, raw } from "hono/html";
import { escapeText } from "../common/escape.ts";
import { shortHash } from "../common/hash.ts";
import { sanitizeRemoteHtml } from "../common/remote-html.ts";
import type { Config } from "../config/schema.ts";
import type { Conversation, Picture, PublicReply } from "../manifest/conversation.ts";
import type { Html } from "../theme.ts";
import { dateFormatter } from "../words/dates.ts";
import { wordsFor } from "../words/words.ts";
import { withEmoji } from "./emoji.ts";
import { nest } from "./nest.ts";

const REMOTE_LINK = "nofollow noopener noreferrer ugc";

export type ThreadOptions = {
  config: Config;
  language: string;
  /** Nothing, for a picture that is not at hand. */
  urlOf(picture: Picture): string | undefined;
};

export function renderThread(conversation: Conversation, { config, language, urlOf }: ThreadOptions): Html {
  const say = wordsFor(language, config);
  const formatDate = dateFormatter(language, config.timezone);
  const { replies } = conversation;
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
    const text = raw(withEmoji(sanitizeRemoteHtml(reply.html), reply.emoji, urlOf));
    const content = html`<div class="reply-text p-content" dir="auto"${reply.language && html` lang="${reply.language}"`}>${text}</div>`;
    const files =
      reply.attachments.length > 0 && html`<p class="reply-files">${reply.attachments.map(attachment)}</p>`;
    if (reply.warning)
      return html`<details><summary>${asText(reply.warning, reply.emoji)}</summary>${content}${files}</details>`;
    return html`${content}${files && reply.sensitive ? html`<details><summary>${say("showAttachments")}</summary>${files}</details>` : files}`;
  }

  function heading({ author, own, url, published, updated }: PublicReply): Html {
    const avatar = author.avatar && urlOf(author.avatar);
    const face = avatar
      ? html`<img class="reply-face u-photo" src="${avatar}" alt="" width="40" height="40" loading="lazy">`
      : html`<span class="reply-face" aria-hidden="true">${[...(author.name || author.handle.slice(1))][0]}</span>`;
    return html`<p class="reply-head"><a class="p-author h-card" href="${author.url}" rel="${REMOTE_LINK}">${face}<bdi class="p-name">${asText(author.name || author.handle, author.emoji)}</bdi></a> ${
      own && html`<span class="reply-own">${say("author")}</span> `
    }<bdi class="reply-handle">${author.handle}</bdi> <a class="u-url" href="${url}" rel="${REMOTE_LINK}"><time class="dt-published" datetime="${published}">${formatDate(published, { dateStyle: "medium" })}</time></a>${
      updated && html` <span>${say("edited")}</span>`
    }</p>`;
  }

  function list(parent: string | null): Html | undefined {
    const items = answers
      .get(parent)
      ?.map(
        (reply) =>
          html`<li id="reply-${shortHash(reply.id).slice(0, 12)}"><div class="reply p-comment h-cite">${heading(reply)}${body(reply)}</div>${list(reply.id)}</li>\n`,
      );
    return items && html`<ol class="replies">${items}</ol>`;
  }

  const { likes, boosts, quotes } = conversation;
  const counts = (
    [
      ["replyCount", replies.length],
      ["likeCount", likes],
      ["boostCount", boosts],
      ["quoteCount", quotes],
    ] as const
  )
    .filter(([, count]) => count > 0)
    .map(([word, count]) => html`<span>${say(word, { count })}</span> `);
  // Lets the script leave a page alone that is up to date.
  const version = shortHash(
    JSON.stringify(conversation, (_, value) =>
      value?.constructor === Object
        ? Object.entries(value)
            .filter(([, field]) => field !== undefined)
            .sort()
        : value,
    ),
  );
  return html`<div class="thread" data-version="${version}">${counts.length > 0 && html`<p class="thread-counts">${counts}</p>`}${
    list(null) ?? html`<p class="thread-empty">${say("noReplies")}</p>`
  }</div>`;
}
