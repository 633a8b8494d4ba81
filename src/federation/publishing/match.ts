import type { ManifestPost } from "../../manifest/manifest.ts";
import { headingOf, type Marks, pairUp, snapshotMarks } from "../../manifest/match.ts";
import type { SnapshotPost } from "../../manifest/snapshot.ts";
import type { LedgerPost } from "../store/schema.ts";
import { dateOf } from "./dates.ts";

type Named = Pick<LedgerPost, "key" | "source" | "path" | "paths" | "title" | "date" | "hash"> &
  Pick<Marks, "passages">;

function marksOf(post: Named): Marks {
  return { ...post, heading: headingOf(post.title, post.date), isVague: !post.title || post.date === null };
}

function unpaired(posts: readonly ManifestPost[]): Map<ManifestPost, Marks> {
  return new Map(
    posts.map((post) => [
      post,
      marksOf({ ...post, date: dateOf(post), paths: [post.path, ...post.aliases] }),
    ]),
  );
}

/** Finds posts that a restored ledger lacks among those that a later record knew. */
export function matchHints(
  posts: readonly ManifestPost[],
  hints: readonly SnapshotPost[],
): Map<ManifestPost, SnapshotPost> {
  return hints.length > 0 ? pairUp(unpaired(posts), snapshotMarks(hints)).pairs : new Map();
}

type Matches = {
  pairs: Map<ManifestPost, LedgerPost>;
  gone: LedgerPost[];
  /** Left over because several fit each other equally well. */
  ambiguous: Set<ManifestPost | LedgerPost>;
};

/** Finds each post's entry in the ledger. `hints` tell of renames that a restored ledger missed. */
export function matchPosts(
  listed: readonly ManifestPost[],
  known: readonly LedgerPost[],
  hints: readonly SnapshotPost[] = [],
): Matches {
  const posts = unpaired(listed);
  const entries = new Map(known.map((entry) => [entry, marksOf(entry)]));
  const { pairs } = pairUp(posts, entries);
  for (const hint of hints) {
    const entry = entries.keys().find(({ objectPath }) => objectPath === hint.objectPath);
    const post = entry && posts.keys().find(({ key }) => key === hint.key);
    if (!entry || !post) continue;
    pairs.set(post, entry);
    posts.delete(post);
    entries.delete(entry);
  }
  const rest = pairUp(posts, entries);
  return { pairs: new Map([...pairs, ...rest.pairs]), gone: [...entries.keys()], ambiguous: rest.ambiguous };
}

export const hasHadText = ({ hash, formerHashes }: LedgerPost, post: ManifestPost): boolean =>
  hash === post.hash || formerHashes.includes(post.hash);

/** Pairs posts that the ledger lacks with the deleted entries that they once were. */
export function matchReturning(
  posts: readonly ManifestPost[],
  ledger: readonly LedgerPost[],
): Map<ManifestPost, LedgerPost> {
  if (posts.length === 0) return new Map();
  const superseded = new Set(
    ledger.flatMap(({ deletedAt, firstKey }) => (deletedAt === null ? firstKey : [])),
  );
  const recorded = new Set(ledger.map(({ objectPath }) => objectPath));
  const deleted = ledger
    .filter(({ firstKey, successor }) => !superseded.has(firstKey) && !recorded.has(successor ?? ""))
    .sort((a, b) => Number(a.deletedAt) - Number(b.deletedAt));
  const lastOfEach = new Map(deleted.map((entry) => [entry.firstKey, entry]));
  // A new post that only takes an old one's file name or URL must not inherit its replies.
  const isSame = (post: ManifestPost, entry: LedgerPost): boolean =>
    hasHadText(entry, post) ||
    (post.key === entry.key && post.key !== post.source) ||
    (post.title !== "" && post.title === entry.title) ||
    (post.date !== null && dateOf(post) === entry.date);
  const { pairs } = matchPosts(posts, [...lastOfEach.values()]);
  return new Map([...pairs].filter(([post, entry]) => isSame(post, entry)));
}
