import { sanitizeRemoteHtml } from "../../common/remote-html.ts";
import type { Config } from "../../config/schema.ts";
import { type Html, html, raw } from "../../theme.ts";
import { nest } from "../../thread/nest.ts";
import { dateFormatter } from "../../words/dates.ts";
import { wordsFor } from "../../words/words.ts";
import type { ArchivedComment } from "../content/archived-comments.ts";

/** In the markup of a thread. The ids are WordPress's, so that old links to a comment still find it. */
export function renderArchivedComments(
  comments: readonly ArchivedComment[],
  language: string,
  config: Config,
): Html {
  const formatDate = dateFormatter(language, config.timezone);
  const answers = nest(comments);

  function item({ id, author, url, date, html: text }: ArchivedComment): Html {
    const name = html`<span class="reply-face" aria-hidden="true">${[...author][0]}</span><bdi class="p-name">${author}</bdi>`;
    const person =
      url && author
        ? html`<a class="p-author h-card" href="${url}" rel="nofollow noopener noreferrer ugc">${name}</a>`
        : html`<b class="p-author h-card">${name}</b>`;
    const time =
      date &&
      html`<a href="#comment-${id}"><time class="dt-published" datetime="${date}">${formatDate(date, { dateStyle: "medium" })}</time></a>`;
    return html`<li id="comment-${id}"><div class="reply p-comment h-cite"><p class="reply-head">${person} ${time}</p><div class="reply-text p-content" dir="auto">${raw(sanitizeRemoteHtml(text))}</div></div>${list(id)}</li>\n`;
  }

  function list(parent: string | null): Html | undefined {
    const items = answers.get(parent)?.map(item);
    return items && html`<ol class="replies">${items}</ol>`;
  }

  return html`<section class="comments" aria-labelledby="archived-comments-heading">
<h2 id="archived-comments-heading">${wordsFor(language, config)("archivedComments")}</h2>
${list(null)}
</section>`;
}
