import type { Person, RemoteEmoji } from "../store/conversation/people.ts";
import type { Reply } from "../store/conversation/replies.ts";
import { isOpen } from "../store/conversation/replies.ts";
import type { WantedPicture } from "../store/media.ts";
import type { Records } from "../store/store.ts";

function emojiPictures(emoji: readonly RemoteEmoji[]): WantedPicture[] {
  return emoji.map(({ url }) => ({ url, kind: "emoji" }));
}

export function picturesOfPerson({ avatar, emoji }: Person): WantedPicture[] {
  return [...(avatar ? [{ url: avatar, kind: "avatar" } as const] : []), ...emojiPictures(emoji)];
}

export function picturesOfReply({ content }: Reply): WantedPicture[] {
  const images = content.attachments.filter(({ isImage }) => isImage);
  return [
    ...emojiPictures(content.emoji),
    ...images.map(({ url }) => ({ url, kind: "attachment" }) as const),
  ];
}

/** Our copies are served to anyone, so none is made for what readers can never see. */
function mayBeShown(reply: Reply): boolean {
  return isOpen(reply) && reply.hiddenAt === null && reply.inReplyTo !== null;
}

export async function wantPicturesOfPerson(
  { people, replies, media }: Records,
  actor: string,
): Promise<void> {
  const person = await people.find(actor);
  const isShown = person && (await replies.hasShowable(actor));
  await media.want(actor, isShown ? picturesOfPerson(person) : []);
}

/** Stores a reply, and sees to all that follows from a change to it. */
export async function saveReply(records: Records, reply: Reply): Promise<void> {
  await records.replies.save(reply);
  await records.media.want(reply.id, mayBeShown(reply) ? picturesOfReply(reply) : []);
  await wantPicturesOfPerson(records, reply.actor);
}
