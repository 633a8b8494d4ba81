import { escapeHtml } from "../../common/escape.ts";
import { guessedProfile } from "../../manifest/manifest.ts";
import { accountQuery } from "../lookup-queries.ts";
import type { RenderedPost } from "../store/ledger.ts";
import type { LedgerPost } from "../store/schema.ts";
import { isoSecond } from "../time.ts";
import { type ActivityJson, PATHS, publicAudience } from "../vocabulary.ts";
import { interactionsOf } from "./interactions.ts";
import { languageForPeers } from "./language.ts";

/** Mastodon knows a link for a mention by the account's own URL, which the build could only guess. */
function contentOf({ rendering, addressing }: RenderedPost): string {
  let { content } = rendering;
  for (const handle of rendering.mentions ?? []) {
    const url = addressing?.found?.[accountQuery(handle)]?.account.url;
    if (!url) continue;
    const guess = guessedProfile(handle);
    for (const spelling of new Set([guess, URL.parse(guess)?.href])) {
      content = content.replaceAll(`href="${spelling}"`, () => `href="${escapeHtml(url)}"`);
    }
  }
  return content;
}

/** A note is also addressed to those whom it mentions. */
export function audienceOfPost(origin: string, { addressing }: RenderedPost): { to: string[]; cc: string[] } {
  const { to, cc } = publicAudience(origin);
  return { to, cc: [...cc, ...(addressing?.mentions ?? []).map(({ actor }) => actor)] };
}

export function postDocument(origin: string, post: RenderedPost): ActivityJson {
  const { type, name, summary, url, language, sensitive, hashtags, images } = post.rendering;
  const { inReplyTo, mentions = [] } = post.addressing ?? {};
  const content = contentOf(post);
  return {
    id: origin + post.objectPath,
    type,
    attributedTo: origin + PATHS.actor,
    ...audienceOfPost(origin, post),
    inReplyTo: inReplyTo?.startsWith("/") ? origin + inReplyTo : inReplyTo,
    published: isoSecond(post.published),
    updated: post.updated === null ? undefined : isoSecond(post.updated),
    url,
    name,
    summary,
    sensitive,
    content,
    contentMap: { [languageForPeers(language)]: content },
    attachment: images?.map((image) => ({ type: "Image", ...image })),
    tag: [
      ...mentions.map(({ actor, handle }) => ({ type: "Mention", href: actor, name: handle })),
      ...hashtags.map((hashtag) => ({ type: "Hashtag", ...hashtag })),
    ],
    ...interactionsOf(origin + post.objectPath),
  };
}

export function tombstoneDocument(origin: string, { objectPath, deletedAt }: LedgerPost): ActivityJson {
  return {
    id: origin + objectPath,
    type: "Tombstone",
    deleted: deletedAt === null ? undefined : isoSecond(deletedAt),
  };
}
