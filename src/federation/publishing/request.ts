// From what the author types after `publish` to what the planner is told.
import { UserError } from "../../common/errors.ts";
import type { ManifestPost } from "../../manifest/manifest.ts";
import { announcement } from "./changes.ts";
import { findNamed, findPost } from "./find-post.ts";
import { versionOf } from "./safeguards.ts";
import type { PublishRequest, Survey } from "./survey.ts";
import type { Step } from "./types.ts";

export type PublishArguments = { posts: readonly string[]; confirm?: boolean; quietly?: boolean };

export type Understood = {
  request: PublishRequest;
  /** The post to be announced on purpose. */
  asked?: ManifestPost;
  /** The files that were named and have nothing to confirm or to record. */
  idle: string[];
};

const PROFILE = "profile";

export function checkArguments({ posts, confirm, quietly }: PublishArguments): void {
  if (confirm && quietly) throw new UserError("--confirm sends, and --quietly does not", "give one of them");
  if (posts.length > 1 && !confirm && !quietly) {
    throw new UserError(
      "only one post can be announced at a time",
      "name one; with --confirm or --quietly, several",
    );
  }
}

/** A post that has left the build is still found, by the names that it had. */
function stepsNamed(name: string, { steps, listings, manifest }: Survey): { source: string; steps: Step[] } {
  if (name === PROFILE) return { source: "the profile", steps: steps.filter(({ entry }) => !entry) };
  const gone = steps.flatMap(({ action, entry }) => (action === "remove" && entry ? entry : []));
  const { source, objectPath } = findNamed(
    [...listings.map(({ entry }) => entry), ...gone],
    name,
    manifest?.siteUrl ?? "",
  );
  return { source, steps: steps.filter(({ entry }) => entry?.objectPath === objectPath) };
}

/** `found` is the plan without any order. */
export function understand({ posts, confirm, quietly }: PublishArguments, found: Survey): Understood {
  const { manifest } = found;
  const [first] = posts;
  if (first === undefined || !manifest) return { request: { confirm, quietly }, idle: [] };
  const announce = (request: PublishRequest = {}): Understood => {
    const asked = findPost(manifest, first);
    return { request: { ...request, announce: asked.key }, asked, idle: [] };
  };
  if (!confirm && !quietly) return announce();

  const named = posts.map((name) => stepsNamed(name, found));
  const isOpen = ({ state, hold }: Step): boolean =>
    quietly || state === "held" || (state === "settling" && hold !== null);
  const chosen = new Set(named.flatMap(({ steps }) => steps.filter(isOpen).map(versionOf)));
  const isInBuild = manifest.posts.some(({ source }) => source === named[0]?.source);
  // With nothing to confirm, `publish POST --confirm` announces the post, even if what it answers is not found.
  if (confirm && posts.length === 1 && chosen.size === 0 && isInBuild) {
    const entry = found.listings.find(({ post }) => post.source === named[0]?.source)?.entry;
    return announce({
      confirm: new Set(entry ? [versionOf(announcement(entry, undefined, found.now))] : []),
    });
  }
  const idle = named.filter(({ steps }) => !steps.some(isOpen)).map(({ source }) => source);
  return { request: quietly ? { quietly: chosen } : { confirm: chosen }, idle };
}
