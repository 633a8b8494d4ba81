import type { Reader } from "./model.ts";

/** Each is loaded when it is asked for. */
export const READERS = {
  wordpress: () => import("./wordpress/read.ts"),
  ghost: () => import("./ghost/read.ts"),
  jekyll: () => import("./jekyll/read.ts"),
  hugo: () => import("./hugo/read.ts"),
  zola: () => import("./zola/read.ts"),
  eleventy: () => import("./eleventy/read.ts"),
  org: () => import("./org/read.ts"),
  astro: () => import("./astro/read.ts"),
  hexo: () => import("./hexo/read.ts"),
  pelican: () => import("./pelican/read.ts"),
  obsidian: () => import("./obsidian/read.ts"),
  feed: () => import("./feed/read.ts"),
} satisfies Record<string, () => Promise<{ read: Reader }>>;

export type Kind = keyof typeof READERS;
