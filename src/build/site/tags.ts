import { compareText } from "../../common/text.ts";
import { pathOfFile, termSlug } from "../paths.ts";
import type { Entry } from "./entry.ts";

export type TagGroup = { name: string; path: string; entries: Entry[] };

export function tagPath(tag: string): string {
  return pathOfFile(`tags/${termSlug(tag).slice(0, 60)}/`);
}

/** By path. `Rust` and `rust` are one tag, under the spelling that most posts use. */
export function groupByTag(posts: readonly Entry[]): Map<string, TagGroup> {
  const uses = posts.flatMap((entry) => (entry.document.meta.tags ?? []).map((tag) => ({ tag, entry })));
  const groups = [...Map.groupBy(uses, ({ tag }) => tagPath(tag))].map(([path, group]) => {
    const spellings = [...Map.groupBy(group, ({ tag }) => tag)];
    spellings.sort(([a, aUses], [b, bUses]) => bUses.length - aUses.length || compareText(a, b));
    return { name: spellings[0]?.[0] ?? "", path, entries: [...new Set(group.map(({ entry }) => entry))] };
  });
  groups.sort((a, b) => compareText(a.name.toLowerCase(), b.name.toLowerCase()));
  return new Map(groups.map((group) => [group.path, group]));
}
