import { join } from "node:path";
import { escapeHtml } from "../../common/escape.ts";
import { shortHash } from "../../common/hash.ts";
import { memoize } from "../../common/memoize.ts";
import { baseOf } from "../../common/paths.ts";
import { type Config, originOf } from "../../config/schema.ts";
import { type Conversation, type Picture, picturesOf, SILENCE } from "../../manifest/conversation.ts";
import { THREAD_SUFFIX } from "../../manifest/ids.ts";
import { type Html, html, raw } from "../../theme.ts";
import { pagesOf, pathOfReplies } from "../../thread/pages.ts";
import { renderReplies, renderThread } from "../../thread/thread.ts";
import { wordsFor } from "../../words/words.ts";
import type { DocumentCache } from "../cache/documents.ts";
import type { Document } from "../content/document.ts";
import type { Output } from "../output/output.ts";
import type { BuildRun } from "../run.ts";
import { renderArchivedComments } from "./archived-comments.ts";
import type { Entry } from "./entry.ts";
import { formOf } from "./federated-form.ts";
import { replyButton } from "./interact.ts";

/** Gives what stands under a post, and then the further pages of a long thread. */
export type CommentsMaker = (entry: Entry) => (Html | undefined)[];

/** Writes the snapshot's replies into pages, with copies of their pictures, so that they outlive the server. */
export function commentsMaker(
  config: Config,
  { folders, sources, documentCache }: BuildRun & { documentCache: DocumentCache },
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

  function section(objectId: string, language: string, thread: Html, page = 1): Html {
    const say = wordsFor(language, config);
    const address = objectId + THREAD_SUFFIX + (page > 1 ? `?page=${page}` : "");
    return html`<section class="comments" aria-labelledby="comments-heading"${live && html` data-thread="${address}"`}>
<h2 id="comments-heading">${say("replies")}</h2>
${thread}
${replyButton(objectId, say)}
</section>`;
  }

  function threads(conversation: Conversation, language: string, path: string): Html[] {
    const options = { config, language, urlOf };
    return pagesOf(conversation.replies).map((replies, index, { length }) => {
      const next =
        index + 1 < length
          ? { page: index + 2, href: baseOf(config.url) + pathOfReplies(path, index + 2) }
          : undefined;
      return renderThread(
        { ...conversation, replies: conversation.replies.length, next },
        renderReplies(replies, options),
        options,
      );
    });
  }

  /** Cleaning strangers' markup is slow, and most threads are as they were in the last build. */
  function keptThreads(conversation: Conversation, { source, lang, path }: Document): Html[] {
    const key = shortHash(JSON.stringify([conversation, lang, path, picturesOf(conversation).map(urlOf)]));
    const known = documentCache.find("thread", source);
    const { texts } =
      known?.key === key
        ? known
        : documentCache.keep(
            "thread",
            source,
            key,
            null,
            Object.fromEntries(threads(conversation, lang, path).map(String).entries()),
          );
    return Object.values(texts).map((text) => raw(documentCache.text(text)));
  }

  // Most posts have no replies, and differ only in their id.
  const silenceIn = memoize((language: string) =>
    String(section("\0", language, html`${threads(SILENCE, language, "/")}`)).split("\0"),
  );

  function replies({ document, identity: { objectPath, conversation } }: Entry): Html[] {
    const objectId = origin + objectPath;
    return conversation
      ? keptThreads(conversation, document).map((thread, index) =>
          section(objectId, document.lang, thread, index + 1),
        )
      : [raw(silenceIn(document.lang).join(escapeHtml(objectId)))];
  }

  return memoize((entry) => {
    const { document } = entry;
    const { archivedComments = [], lang, meta } = document;
    if (!(meta.comments ?? config.comments)) return [];
    const archive =
      archivedComments.length > 0 ? renderArchivedComments(archivedComments, lang, config) : undefined;
    if (!formOf(document, config)) return [archive];
    const [first, ...further] = replies(entry);
    return [html`${archive}${first}`, ...further];
  });
}
