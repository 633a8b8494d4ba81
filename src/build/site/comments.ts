import { join } from "node:path";
import { escapeHtml } from "../../common/escape.ts";
import { memoize } from "../../common/memoize.ts";
import { baseOf } from "../../common/paths.ts";
import { type Config, originOf } from "../../config/schema.ts";
import { type Conversation, type Picture, SILENCE } from "../../manifest/conversation.ts";
import { THREAD_SUFFIX } from "../../manifest/ids.ts";
import { type Html, html, raw } from "../../theme.ts";
import { renderThread } from "../../thread/thread.ts";
import { wordsFor } from "../../words/words.ts";
import type { Output } from "../output/output.ts";
import type { BuildRun } from "../run.ts";
import { renderArchivedComments } from "./archived-comments.ts";
import type { Entry } from "./entry.ts";
import { formOf } from "./federated-form.ts";
import { replyButton } from "./interact.ts";

export type CommentsMaker = (entry: Entry) => Html | undefined;

/** Writes the snapshot's replies into pages, with copies of their pictures, so that they outlive the server. */
export function commentsMaker(
  config: Config,
  { folders, sources }: BuildRun,
  live: boolean,
  output: Output,
): CommentsMaker {
  const origin = originOf(config);

  function urlOf({ file }: Picture): string | undefined {
    const path = `/assets/replies/${file}`;
    const copyOf = join(folders.media, file);
    if (!output.answers(path)) {
      if (!sources.stat(copyOf)) return undefined;
      output.add(path, { copyOf }, "a reply's picture");
    }
    return baseOf(config.url) + path;
  }

  function section(objectId: string, language: string, conversation: Conversation): Html {
    const say = wordsFor(language, config);
    return html`<section class="comments" aria-labelledby="comments-heading"${live && html` data-thread="${objectId + THREAD_SUFFIX}"`}>
<h2 id="comments-heading">${say("replies")}</h2>
${renderThread(conversation, { config, language, urlOf })}
${replyButton(objectId, say)}
</section>`;
  }

  // Most posts have no replies, and differ only in their id.
  const silenceIn = memoize((language: string) => String(section("\0", language, SILENCE)).split("\0"));

  function replies({ document: { lang }, identity: { objectPath, conversation } }: Entry): Html {
    const objectId = origin + objectPath;
    return conversation
      ? section(objectId, lang, conversation)
      : raw(silenceIn(lang).join(escapeHtml(objectId)));
  }

  return memoize((entry) => {
    const { document } = entry;
    const { archivedComments = [], lang, meta } = document;
    if (!(meta.comments ?? config.comments)) return undefined;
    const archive =
      archivedComments.length > 0 ? renderArchivedComments(archivedComments, lang, config) : undefined;
    return formOf(document, config) ? html`${archive}${replies(entry)}` : archive;
  });
}
