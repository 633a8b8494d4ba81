// From what is stored to the shape that readers get.
import { handleOf } from "../../config/schema.ts";
import type { Picture, PublicReply } from "../../manifest/conversation.ts";
import type { Identity } from "../identity.ts";
import type { Person, RemoteEmoji } from "../store/conversation/people.ts";
import type { Reply } from "../store/conversation/replies.ts";
import type { RenderedPost } from "../store/ledger.ts";
import type { WantedPicture } from "../store/media.ts";
import { isoSecond } from "../time.ts";

/** Where it stands is for the thread to say. */
export type Shown = Omit<PublicReply, "parent">;

type Copies = (picture: WantedPicture) => Picture | undefined;

function datesOf({
  published,
  updated,
}: {
  published: number;
  updated: number | null;
}): Pick<Shown, "published" | "updated"> {
  return { published: isoSecond(published), updated: updated === null ? undefined : isoSecond(updated) };
}

export function presentReply({ id, content }: Reply, person: Person, copyOf: Copies): Shown {
  const withPictures = (emoji: RemoteEmoji[]): Shown["emoji"] =>
    emoji.flatMap(({ code, url }) => {
      const picture = copyOf({ url, kind: "emoji" });
      return picture ? [{ code, picture }] : [];
    });
  return {
    id,
    url: content.url,
    author: {
      name: person.name || person.handle,
      handle: person.handle,
      url: person.url,
      avatar: person.avatar ? copyOf({ url: person.avatar, kind: "avatar" }) : undefined,
      emoji: withPictures(person.emoji),
    },
    own: false,
    ...datesOf(content),
    language: content.language ?? undefined,
    warning: content.warning ?? undefined,
    sensitive: content.sensitive,
    html: content.html,
    emoji: withPictures(content.emoji),
    attachments: content.attachments.map(({ url, description, isImage }) => ({
      url,
      description,
      preview: isImage ? copyOf({ url, kind: "attachment" }) : undefined,
    })),
  };
}

export function presentAnswer(
  note: RenderedPost,
  { config, origin }: Pick<Identity, "config" | "origin">,
): Shown {
  const { url, language, summary, sensitive, content, images = [] } = note.rendering;
  return {
    id: origin + note.objectPath,
    url,
    author: {
      name: config.federation.name ?? config.title,
      handle: `@${handleOf(config)}`,
      url: config.url,
      emoji: [],
    },
    own: true,
    ...datesOf(note),
    language,
    warning: summary,
    sensitive,
    html: content,
    emoji: [],
    attachments: images.map(({ url, name }) => ({ url, description: name })),
  };
}
