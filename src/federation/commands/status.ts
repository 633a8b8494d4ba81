import { handleOf, originOf } from "../../config/schema.ts";
import { urlOfPath } from "../../manifest/manifest.ts";
import { accountNotices, buildNotices, type Notice, type PassedOver, passedOver } from "../notices.ts";
import { survey } from "../publishing/survey.ts";
import type { Listing } from "../publishing/types.ts";
import { PATHS } from "../vocabulary.ts";
import { withBlog } from "./blog.ts";
import { noProgress, type Progress, progressBySubject } from "./progress.ts";
import { foresee, type StepReport } from "./steps.ts";

export type PostStatus = Progress & {
  key: string;
  source: string;
  title: string;
  id: string;
  url: string;
  announced: boolean;
  deleted: boolean;
  /** Lines that let a build keep the post's ids and former URLs without a snapshot. */
  frontMatter: string[];
};

export type Status = {
  handle: string;
  followers: number;
  movedTo: string | null;
  /** Why the build in `dist/` cannot be used. */
  problem: string | null;
  /** Mentions and answered posts that could not be looked up. */
  notFound: string[];
  notices: Notice[];
  pending: StepReport[];
  passedOver: PassedOver[];
  posts: PostStatus[];
  profile: Progress;
  /** Whatever else has not arrived, such as an Accept or a Reject. `follower` is what it is about. */
  accepts: (Progress & { follower: string })[];
};

function linesToKeep({ post, entry }: Listing, keys: Set<string>, paths: Set<string>): string[] {
  const former = entry.paths.filter((path) => !paths.has(path) && !post.aliases.includes(path));
  // Two posts cannot have one id, and another file may have taken this one's first name.
  const id = keys.has(entry.firstKey) ? [] : [`id: ${JSON.stringify(entry.firstKey)}`];
  return former.length > 0 ? [...id, `aliases: ${JSON.stringify([...post.aliases, ...former])}`] : id;
}

export function statusOfBlog(root: string): Promise<Status> {
  return withBlog(root, async (blog) => {
    const { config, folders, store, source } = blog;
    const origin = originOf(config);
    const found = await survey(store, config, source);
    const { ledger, listings, problem, notFound } = found;
    const progress = await progressBySubject(store.history);
    const posts = new Set(ledger.map((entry) => entry.objectPath));
    const keys = new Set(listings.map(({ post }) => post.key));
    const paths = new Set(listings.map(({ post }) => post.path));
    const lines = new Map(
      listings.map((listing) => [listing.entry.objectPath, linesToKeep(listing, keys, paths)]),
    );
    return {
      handle: `@${handleOf(config)}`,
      followers: await store.followers.count(),
      movedTo: (await store.settings.get("movedTo")) ?? null,
      problem: problem ?? null,
      notFound,
      notices: [...buildNotices(folders), ...(await accountNotices(store))],
      pending: await foresee(blog, found),
      passedOver: passedOver(found),
      posts: ledger.map((entry) => ({
        key: entry.key,
        source: entry.source,
        title: entry.title,
        id: origin + entry.objectPath,
        url: urlOfPath(config.url, entry.path),
        announced: entry.announcedAt !== null,
        deleted: entry.deletedAt !== null,
        ...(progress.get(entry.objectPath) ?? noProgress()),
        frontMatter: lines.get(entry.objectPath) ?? [],
      })),
      profile: progress.get(PATHS.actor) ?? noProgress(),
      accepts: [...progress]
        .filter(
          ([subject, { unreached }]) =>
            subject !== PATHS.actor && !posts.has(subject) && unreached.length > 0,
        )
        .map(([follower, accept]) => ({ follower, ...accept })),
    };
  });
}
