import { type DocumentLoader, preloadedContexts } from "@fedify/vocab-runtime";

export const isShipped = (url: string): boolean => Object.hasOwn(preloadedContexts, url);

/** The common JSON-LD contexts ship with Fedify. */
export const shippedContext: DocumentLoader = async (url) => {
  if (!isShipped(url)) throw new Error(`${url} is not a known context`);
  return { contextUrl: null, documentUrl: url, document: preloadedContexts[url] };
};

/** The extensions that we read, as nearly every server defines them. It stands in for a context that cannot be had. */
export const USUAL_TERMS = {
  toot: "http://joinmastodon.org/ns#",
  sensitive: "https://www.w3.org/ns/activitystreams#sensitive",
  quoteUrl: "https://www.w3.org/ns/activitystreams#quoteUrl",
  suspended: "toot:suspended",
  Emoji: "toot:Emoji",
  EmojiReact: "http://litepub.social/ns#EmojiReact",
};
