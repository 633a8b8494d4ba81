import { existsSync } from "node:fs";
import { join } from "node:path";
import { memoize } from "../../common/memoize.ts";
import { type Config, originOf } from "../../config/schema.ts";
import { type Picture, SILENCE } from "../../manifest/conversation.ts";
import { THREAD_SUFFIX } from "../../manifest/ids.ts";
import { type Html, html } from "../../theme.ts";
import { renderThread } from "../../thread/thread.ts";
import { wordsFor } from "../../words/words.ts";
import { formOf } from "../fediverse/rendering.ts";
import type { Output } from "../output/output.ts";
import { baseOf } from "../paths.ts";
import { renderArchivedComments } from "./archived-comments.ts";
import type { Entry } from "./entry.ts";
import { replyButton } from "./interact.ts";

export type CommentsMaker = (entry: Entry) => Html | undefined;

/** Writes the snapshot's replies into pages, with copies of their pictures, so that they outlive the server. */
export function commentsMaker(
  config: Config,
  mediaFolder: string,
  live: boolean,
  output: Output,
): CommentsMaker {
  function urlOf({ file }: Picture): string | undefined {
    const path = `/assets/replies/${file}`;
    const copyOf = join(mediaFolder, file);
    if (!output.answers(path)) {
      if (!existsSync(copyOf)) return undefined;
      output.add(path, { copyOf }, "a reply's picture");
    }
    return baseOf(config.url) + path;
  }

  const wordsIn = memoize((language: string) => wordsFor(language, config));
  const silenceIn = memoize((language: string) => renderThread(SILENCE, { config, language, urlOf }));

  function replies({ document: { lang: language }, identity }: Entry): Html {
    const say = wordsIn(language);
    const objectId = originOf(config) + identity.objectPath;
    return html`<section class="comments" aria-labelledby="comments-heading"${live && html` data-thread="${objectId + THREAD_SUFFIX}"`}>
<h2 id="comments-heading">${say("replies")}</h2>
${identity.conversation ? renderThread(identity.conversation, { config, language, urlOf }) : silenceIn(language)}
${replyButton(objectId, say)}
</section>`;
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
