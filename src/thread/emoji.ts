import { escapeHtml } from "../common/escape.ts";
import type { Picture, PublicReply } from "../manifest/conversation.ts";

/** Puts pictures in place of `:codes:` in the text of sanitized HTML, but not in its tags or code. */
export function withEmoji(
  html: string,
  emoji: PublicReply["emoji"],
  urlOf: (picture: Picture) => string | undefined,
): string {
  if (emoji.length === 0) return html;
  const urls = new Map(emoji.map(({ code, picture }) => [code, urlOf(picture)]));
  return html.replace(
    /<code\b.*?<\/code>|<(?:[^>"]|"[^"]*")*>|:([\w+-]+):/gs,
    (whole, code: string | undefined) => {
      const url = code && urls.get(code);
      return url
        ? `<img class="emoji" src="${escapeHtml(url)}" alt="${whole}" width="20" height="20" loading="lazy">`
        : whole;
    },
  );
}
