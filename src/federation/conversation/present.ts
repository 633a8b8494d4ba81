// From what is stored to the shape that readers get.

import { handleOf } from "../../config/schema.ts";
import type { Picture, PublicReply } from "../../manifest/conversation.ts";
import type { Person, RemoteEmoji } from "../store/conversation/people.ts";
import type { Reply } from "../store/conversation/replies.ts";
import type { RenderedPost } from "../store/ledger.ts";
import type { WantedPicture } from "../store/media.ts";
import { isoSecond } from "../time.ts";
import { withoutGreeting } from "./greeting.ts";
import type { Blog } from "./layout.ts";

/** Where it stands is for the thread to say. */
export type Shown = Omit<PublicReply, "parent" | "page">;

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

export function presentReply({ id, content }: Reply, person: Person, copyOf: Copies, blog: Blog): Shown {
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
    html: withoutGreeting(content.html, blog),
    emoji: withPictures(content.emoji),
    attachments: content.attachments.map(({ url, description, isImage }) => ({
      url,
      description,
      preview: isImage ? copyOf({ url, kind: "attachment" }) : undefined,
    })),
  };
}

function authorOf({ config }: Blog): Shown["author"] {
  return {
    name: config.federation.name ?? config.title,
    handle: `@${handleOf(config)}`,
    url: config.url,
    emoji: [],
  };
}

export function presentAnswer({ id, content }: Reply, blog: Blog): Shown {
  const { url, language, warning, html } = content;
  return {
    id,
    url,
    author: authorOf(blog),
    own: true,
    ...datesOf(content),
    language: language ?? undefined,
    warning: warning ?? undefined,
    sensitive: false,
    html,
    emoji: [],
    attachments: [],
  };
}

export function presentNote(note: RenderedPost, blog: Blog): Shown {
  const { url, language, summary, sensitive, content, images = [] } = note.rendering;
  return {
    id: blog.origin + note.objectPath,
    url,
    author: authorOf(blog),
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
