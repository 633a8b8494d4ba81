import { shortHash } from "../common/hash.ts";
import type { PublicReply } from "../manifest/conversation.ts";

/** Where a post's further replies stand, from the second page on. */
export function pathOfReplies(postPath: string, page: number): string {
  return `${postPath.replace(/(\.html?|\/)$/, "")}/replies/${page}/`;
}

/** The replies of each page, in order. There is always a first. */
export function pagesOf(replies: readonly PublicReply[]): PublicReply[][] {
  const pages = [...Map.groupBy(replies, ({ page = 1 }) => page)].sort(([a], [b]) => a - b);
  return pages.length > 0 ? pages.map(([, onPage]) => onPage) : [[]];
}

export const anchorOf = (replyId: string): string => `reply-${shortHash(replyId).slice(0, 12)}`;
