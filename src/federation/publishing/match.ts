import type { ManifestPost } from "../../manifest/manifest.ts";
import type { SnapshotPost } from "../../manifest/snapshot.ts";
import type { LedgerPost } from "../store/schema.ts";
import { dateOf } from "./dates.ts";

type Marks = Pick<LedgerPost, "key" | "source" | "path" | "title" | "date" | "hash" | "paths">;

/** Two posts may be the same if a clue gives a common value for both. */
type Clue = (post: Marks) => string[];

const heading = (post: Marks, also: string): string[] => [JSON.stringify([post.title, post.date, also])];

/**
 * Strongest first. Title and date come before the bare file name, so that a post is not mistaken for
 * a new file that took its name in the same build.
 */
const CLUES: readonly Clue[] = [
  (post) => heading(post, post.key),
  (post) => heading(post, post.source),
  (post) => (post.key === post.source ? [] : [post.key]),
  (post) => heading(post, post.hash),
  (post) => (post.title && post.date !== null ? heading(post, "") : []),
  (post) => [post.key],
  (post) => [post.source],
  (post) => [post.path],
  (post) => post.paths,
];

function marksOf(post: ManifestPost): Marks {
  return { ...post, date: dateOf(post), paths: [post.path, ...post.aliases] };
}

function linksBy(
  clue: Clue,
  posts: Set<ManifestPost>,
  entries: Set<LedgerPost>,
): [ManifestPost, LedgerPost][] {
  const values = [...entries].flatMap((entry) => clue(entry).map((value) => ({ entry, value })));
  const byValue = Map.groupBy(values, ({ value }) => value);
  return [...posts].flatMap((post) => {
    const found = clue(marksOf(post)).flatMap((value) => byValue.get(value) ?? []);
    return [...new Set(found.map(({ entry }) => entry))].map((entry): [ManifestPost, LedgerPost] => [
      post,
      entry,
    ]);
  });
}

type Matches = {
  pairs: Map<ManifestPost, LedgerPost>;
  gone: LedgerPost[];
  /** Left over because several fit each other equally well. */
  ambiguous: Set<ManifestPost | LedgerPost>;
};

/**
 * Finds each post's entry in the ledger. It pairs two only when neither has another candidate. `hints` tell
 * of renames that a restored ledger missed.
 */
export function matchPosts(
  listed: readonly ManifestPost[],
  known: readonly LedgerPost[],
  hints: readonly SnapshotPost[] = [],
): Matches {
  const posts = new Set(listed);
  const entries = new Set(known);
  const pairs = new Map<ManifestPost, LedgerPost>();
  const pair = (post: ManifestPost, entry: LedgerPost): void => {
    pairs.set(post, entry);
    posts.delete(post);
    entries.delete(entry);
  };
  for (let before = -1; pairs.size > before; ) {
    // A pair found by a weak clue can leave one candidate where a stronger clue had two.
    before = pairs.size;
    for (const clue of CLUES) {
      const links = linksBy(clue, posts, entries);
      const uses = Map.groupBy(links.flat(), (side) => side);
      for (const [post, entry] of links) {
        if (uses.get(post)?.length === 1 && uses.get(entry)?.length === 1) pair(post, entry);
      }
    }
  }
  for (const hint of hints) {
    const entry = entries.values().find(({ objectPath }) => objectPath === hint.objectPath);
    const post = entry && posts.values().find(({ key }) => key === hint.key);
    if (entry && post) pair(post, entry);
  }
  const ambiguous = new Set(CLUES.flatMap((clue) => linksBy(clue, posts, entries).flat()));
  return { pairs, gone: [...entries], ambiguous };
}
