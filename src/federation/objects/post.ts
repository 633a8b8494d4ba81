import type { RenderedPost } from "../store/ledger.ts";
import type { LedgerPost } from "../store/schema.ts";
import { isoSecond } from "../time.ts";
import { interactionsOf } from "./interactions.ts";
import { type Document, PATHS, publicAudience } from "./vocabulary.ts";

export function postDocument(origin: string, post: RenderedPost): Document {
  const { type, name, summary, content, url, language, sensitive, hashtags } = post.rendering;
  return {
    id: origin + post.objectPath,
    type,
    attributedTo: origin + PATHS.actor,
    ...publicAudience(origin),
    published: isoSecond(post.published),
    updated: post.updated === null ? undefined : isoSecond(post.updated),
    url,
    name,
    summary,
    sensitive,
    content,
    contentMap: { [language]: content },
    tag: hashtags.map((hashtag) => ({ type: "Hashtag", ...hashtag })),
    ...interactionsOf(origin + post.objectPath),
  };
}

export function tombstoneDocument(origin: string, { objectPath, deletedAt }: LedgerPost): Document {
  return {
    id: origin + objectPath,
    type: "Tombstone",
    deleted: deletedAt === null ? undefined : isoSecond(deletedAt),
  };
}
