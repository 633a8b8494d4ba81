// Recognises a post after a rename. The server does so against its ledger, and the build against the snapshot.

import { shortHash } from "../common/hash.ts";
import type { SnapshotPost } from "./snapshot.ts";

/** What is known of a post. `paths` has its present and former paths, and `heading` is from `headingOf`. */
export type Marks = {
  key: string;
  source?: string;
  path?: string;
  paths: readonly string[];
  heading?: string;
  /** True if it has no title or no date, so that its heading alone says little. */
  isVague?: boolean;
  hash?: string;
  date?: number | null;
  passages?: readonly string[];
};

/** A hash, since the snapshot is public and also lists deleted posts. */
export const headingOf = (title: string, date: number | null): string =>
  shortHash(JSON.stringify([title, date]));

const PASSAGES = 3;
const MIN_PASSAGE_LENGTH = 60;

/** Hashes of a text's longest lines, which outlast a new title, a new name and most edits. */
export function passagesOf(body: string): string[] {
  const lines = body.split("\n").filter(({ length }) => length >= MIN_PASSAGE_LENGTH);
  return lines
    .sort((a, b) => b.length - a.length)
    .slice(0, PASSAGES)
    .map((line) => shortHash(line).slice(0, 8));
}

export function snapshotMarks(posts: readonly SnapshotPost[]): Map<SnapshotPost, Marks> {
  return new Map(posts.map((post) => [post, { ...post, source: post.key, path: post.paths.at(-1) }]));
}

/** Two posts may be the same if a clue gives a common value for both. */
export type Clue = (post: Marks) => (string | undefined)[];

const headed = ({ heading }: Marks, also: string | undefined): string[] =>
  heading === undefined || also === undefined ? [] : [`${heading} ${also}`];

/**
 * Strongest first. Title and date come before the bare file name, so that a post is not mistaken for
 * a new file that took its name in the same build.
 */
const CLUES: readonly Clue[] = [
  (post) => headed(post, post.key),
  (post) => headed(post, post.source),
  (post) => (post.key === post.source ? [] : [post.key]),
  (post) => headed(post, post.hash),
  (post) => (post.isVague ? [] : [post.heading]),
  (post) => [post.key],
  (post) => [post.source],
  (post) => [post.path],
  (post) => [...post.paths],
  ({ date, passages = [] }) => (date ? passages.map((passage) => `${date} ${passage}`) : []),
];

function linksBy<Post, Entry>(
  clue: Clue,
  posts: Map<Post, Marks>,
  entries: Map<Entry, Marks>,
): [Post, Entry][] {
  if (posts.size === 0 || entries.size === 0) return [];
  const values = [...entries].flatMap(([entry, marks]) => clue(marks).map((value) => ({ entry, value })));
  const byValue = Map.groupBy(values, ({ value }) => value);
  byValue.delete(undefined);
  return [...posts].flatMap(([post, marks]) => {
    const found = clue(marks).flatMap((value) => byValue.get(value) ?? []);
    return [...new Set(found.map(({ entry }) => entry))].map((entry): [Post, Entry] => [post, entry]);
  });
}

/**
 * Pairs a post with an entry only when neither has another candidate, and takes both out of the maps. What
 * is left there and still has candidates is `ambiguous`.
 */
export function pairUp<Post extends object, Entry extends object>(
  posts: Map<Post, Marks>,
  entries: Map<Entry, Marks>,
  clues = CLUES,
): { pairs: Map<Post, Entry>; ambiguous: Set<Post | Entry> } {
  const pairs = new Map<Post, Entry>();
  for (let before = -1; pairs.size > before; ) {
    // A pair found by a weak clue can leave one candidate where a stronger clue had two.
    before = pairs.size;
    for (const clue of clues) {
      const links = linksBy(clue, posts, entries);
      const uses = Map.groupBy(links.flat(), (side) => side);
      for (const [post, entry] of links) {
        if (uses.get(post)?.length !== 1 || uses.get(entry)?.length !== 1) continue;
        pairs.set(post, entry);
        posts.delete(post);
        entries.delete(entry);
      }
    }
  }
  return { pairs, ambiguous: new Set(clues.flatMap((clue) => linksBy(clue, posts, entries).flat())) };
}
