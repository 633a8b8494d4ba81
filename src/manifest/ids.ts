import { shortHash } from "../common/hash.ts";

/** Ids are paths under the origin, so that a blog tried on localhost can still move to its domain. */
export const ACTOR_PATH = "/ap/actor";

/** A post's first object id. It must never change for a given key: the build relies on it with no database. */
export function firstObjectPath(key: string): string {
  return `/ap/posts/${shortHash(key)}`;
}

/** What a post's ids are made from: its key, with a number if another post has used that. */
export function unusedSeed(key: string, isUsed: (seed: string) => boolean): string {
  let seed = key;
  for (let round = 2; isUsed(seed); round++) seed = `${key}#${round}`;
  return seed;
}

/** After an object id, the address of that post's rendered conversation. */
export const THREAD_SUFFIX = "/thread";
