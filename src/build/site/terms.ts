import { compareText } from "../../common/text.ts";
import type { Entry } from "./entry.ts";

/** A tag, an author or a series, with its posts, newest first. */
export type Term = { name: string; path: string; entries: Entry[] };

/** By path. `Rust` and `rust` are one term, under the spelling that most posts use. */
export function groupByTerm(
  posts: readonly Entry[],
  namesOf: (entry: Entry) => readonly string[] | undefined,
  pathOf: (name: string) => string,
): Map<string, Term> {
  const uses = posts.flatMap((entry) => (namesOf(entry) ?? []).map((name) => ({ name, entry })));
  const terms = [...Map.groupBy(uses, ({ name }) => pathOf(name))].map(([path, group]) => {
    const spellings = [...Map.groupBy(group, ({ name }) => name)];
    spellings.sort(([a, aUses], [b, bUses]) => bUses.length - aUses.length || compareText(a, b));
    return { name: spellings[0]?.[0] ?? "", path, entries: [...new Set(group.map(({ entry }) => entry))] };
  });
  terms.sort((a, b) => compareText(a.name.toLowerCase(), b.name.toLowerCase()));
  return new Map(terms.map((term) => [term.path, term]));
}
