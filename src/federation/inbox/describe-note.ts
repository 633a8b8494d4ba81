import { Document, type Object as Entity, Image, Update } from "@fedify/vocab";
import { LanguageString } from "@fedify/vocab-runtime";
import { shortHash } from "../../common/hash.ts";
import { sanitizeRemoteHtml } from "../../common/remote-html.ts";
import { LIMITS } from "../conversation/limits.ts";
import type { ReplyContent } from "../store/conversation/replies.ts";
import { addressOf, type Context, embeddedOnly, emojiOf, textOf } from "./reading.ts";

const LAST_TIME = Date.UTC(9999, 0);

function timeOf(instant: { epochMilliseconds: number } | null): number | null {
  const time = instant?.epochMilliseconds ?? -1;
  return time >= 0 && time < LAST_TIME ? time : null;
}

async function attachmentsOf(context: Context, note: Entity): Promise<ReplyContent["attachments"]> {
  const found: ReplyContent["attachments"] = [];
  for await (const attachment of note.getAttachments(embeddedOnly(context))) {
    if (!(attachment instanceof Document)) continue;
    const url = addressOf(attachment);
    const description = textOf(attachment.summary || attachment.name, LIMITS.textLength);
    if (url)
      found.push({
        url,
        description,
        isImage: attachment.mediaType?.startsWith("image/") ?? attachment instanceof Image,
      });
    if (found.length === LIMITS.attachments) break;
  }
  return found;
}

/** `carrier` is the activity that brought it. A later version sorts higher, whichever arrives first. */
export async function describeNote(
  context: Context,
  note: Entity,
  id: string,
  carrier: Entity,
): Promise<{ content: ReplyContent; version: string }> {
  const published = timeOf(note.published);
  const updated = timeOf(note.updated);
  // Misskey's warning without words is a zero-width space.
  const summary = textOf(note.summary, LIMITS.textLength);
  const said = {
    url: addressOf(note) ?? id,
    language: note.contents.find((text) => text instanceof LanguageString)?.locale.baseName ?? null,
    warning: summary === "\u200b" ? "Content warning" : summary || null,
    sensitive: note.sensitive ?? false,
    html: sanitizeRemoteHtml(textOf(note.content, LIMITS.htmlLength)),
    emoji: await emojiOf(context, note),
    attachments: await attachmentsOf(context, note),
  };
  const time = String(updated ?? published ?? 0).padStart(15, "0");
  // Dates are by the second, and an edit can come within the first.
  const rank = updated !== null || carrier instanceof Update ? "1" : "0";
  return {
    content: { ...said, published: published ?? timeOf(carrier.published) ?? Date.now(), updated },
    version: `${time}-${rank}-${shortHash(JSON.stringify(said))}`,
  };
}
