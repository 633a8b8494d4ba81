import { Document, type Object as Entity, Image, Link, Note, Question, Update } from "@fedify/vocab";
import { LanguageString } from "@fedify/vocab-runtime";
import { escapeText } from "../../common/escape.ts";
import { shortHash } from "../../common/hash.ts";
import { sanitizeRemoteHtml } from "../../common/remote-html.ts";
import { oneLine, shorten } from "../../common/text.ts";
import { LIMITS } from "../conversation/limits.ts";
import { htmlOfMarkdown, htmlOfText } from "../conversation/markdown.ts";
import { plainText } from "../conversation/plain-text.ts";
import { versionFrom } from "../conversation/version.ts";
import type { ReplyContent } from "../store/conversation/replies.ts";
import type { Context } from "./reading.ts";
import { addressOf, embeddedOnly, emojiOf, MAX_URL_LENGTH, textOf, timeOf, webAddress } from "./reading.ts";

type Attachment = ReplyContent["attachments"][number];
type Said = Omit<ReplyContent, "published" | "updated">;

async function attachmentsOf(context: Context, note: Entity): Promise<Attachment[]> {
  const found: Attachment[] = [];
  for await (const one of note.getAttachments(embeddedOnly(context))) {
    if (!(one instanceof Document || one instanceof Link)) continue;
    const url = one instanceof Link ? webAddress(one.href, MAX_URL_LENGTH) : addressOf(one);
    const description = textOf(
      (one instanceof Document && one.summary) || one.name,
      LIMITS.descriptionLength,
    );
    if (url)
      found.push({ url, description, isImage: one.mediaType?.startsWith("image/") ?? one instanceof Image });
    if (found.length === LIMITS.attachments) break;
  }
  return found;
}

async function choicesOf(context: Context, poll: Question): Promise<string> {
  let items = "";
  for (const options of [
    poll.getExclusiveOptions(embeddedOnly(context)),
    poll.getInclusiveOptions(embeddedOnly(context)),
  ]) {
    for await (const { name } of options) items += `<li>${escapeText(textOf(name, LIMITS.textLength))}</li>`;
  }
  return items && `<ul>${items}</ul>`;
}

/** A Note's summary is a warning, as text. An Article's is an excerpt, as HTML, and warns only with `sensitive`. */
async function wordsOf(context: Context, note: Entity): Promise<{ markup: string; warning: string | null }> {
  const text = textOf(note.content, LIMITS.htmlLength);
  const summary = textOf(note.summary, LIMITS.textLength);
  const type = note.mediaType?.split(";")[0];
  const body =
    type === "text/markdown"
      ? htmlOfMarkdown(text, { withHtml: true })
      : type === "text/plain"
        ? htmlOfText(text)
        : text;
  if (note instanceof Note || note instanceof Question) {
    // Misskey's warning without words is a zero-width space.
    const warning = summary === "\u200b" ? "Content warning" : summary || null;
    return { markup: body + (note instanceof Question ? await choicesOf(context, note) : ""), warning };
  }
  const title = textOf(note.name, LIMITS.textLength);
  return {
    markup: (title && `<p><strong>${escapeText(title)}</strong></p>`) + (text ? body : summary),
    warning: (note.sensitive && oneLine(plainText(sanitizeRemoteHtml(summary)))) || null,
  };
}

/** Gives up descriptions' ends, then emoji and attachments, and last the text's end. */
function withinBudget(said: Said): Said {
  const each = Math.floor(LIMITS.descriptionLength / Math.max(1, said.attachments.length));
  const attachments = said.attachments.map((one) => ({
    ...one,
    description: shorten(one.description, each),
  }));
  const cut = { ...said, attachments, emoji: [...said.emoji] };
  const bytesOf = (value: unknown): number => Buffer.byteLength(JSON.stringify(value));
  const excess = (): number => bytesOf(cut) - LIMITS.bytesPerReply;
  for (const list of [cut.emoji, attachments]) {
    while (list.length > 0 && excess() > 0 && bytesOf(list) > LIMITS.bytesPerReply / 4) list.pop();
  }
  for (let length = cut.html.length; excess() > 0 && length > 1; ) {
    length = Math.floor(length * Math.min(0.9, Math.max(0.1, 1 - excess() / bytesOf(cut.html))));
    cut.html = sanitizeRemoteHtml(shorten(cut.html, length));
  }
  return cut;
}

/** `carrier` is the activity that brought it. */
export async function describeNote(
  context: Context,
  note: Entity,
  id: string,
  carrier: Entity,
): Promise<{ content: ReplyContent; version: string }> {
  const [published, updated] = [timeOf(note.published), timeOf(note.updated)];
  const { markup, warning } = await wordsOf(context, note);
  const attachments = await attachmentsOf(context, note);
  const html = sanitizeRemoteHtml(markup, (image) => {
    const url = webAddress(URL.parse(image.url), MAX_URL_LENGTH);
    const attached = attachments.find((one) => one.url === url);
    if (attached) attached.description ||= image.description;
    else if (url && attachments.length < LIMITS.attachments)
      attachments.push({ ...image, url, isImage: true });
    else return false;
    return true;
  });
  const said = withinBudget({
    url: addressOf(note) ?? id,
    language: note.contents.find((text) => text instanceof LanguageString)?.locale.baseName ?? null,
    warning,
    sensitive: note.sensitive ?? false,
    html,
    emoji: await emojiOf(context, note),
    attachments,
  });
  const isEdit = updated !== null || carrier instanceof Update;
  const time = updated ?? Math.max(published ?? 0, (isEdit && timeOf(carrier.published)) || 0);
  return {
    content: { ...said, published: published ?? timeOf(carrier.published) ?? Date.now(), updated },
    version: versionFrom({ time, isEdit, hash: shortHash(JSON.stringify(said)) }),
  };
}
