import { unescape as percentDecoded } from "node:querystring";
import { firstObjectPath } from "../../manifest/ids.ts";
import type { Profile } from "../../manifest/manifest.ts";
import type { Snapshot } from "../../manifest/snapshot.ts";
import type { LedgerPost } from "../store/schema.ts";
import { MAYBE_SENT } from "./restored.ts";
import { snapshotOf } from "./snapshot.ts";
import type { BuildSource } from "./source.ts";
import type { Survey } from "./survey.ts";

/** What the server needs to know of the last build to answer requests. */
export type BuildIndex = {
  /** False with no usable build, or with posts in doubt after a restore: an id that is not known may then still exist. */
  complete: boolean;
  profile: Profile | undefined;
  objectPathOfPage(sitePath: string): string | undefined;
  redirectFor(sitePath: string): string | undefined;
  /** The posts of the build by object path, settled or not. */
  listed: Map<string, LedgerPost>;
  /** A page built without a snapshot guesses its id from its key. This maps the guess to the truth. */
  guessedIds: Map<string, string>;
  /** The changes that wait for the author: a name for each, and its file. */
  held: Map<string, string>;
  /** Without the conversations, which change between builds. */
  snapshot: Snapshot;
};

/** One spelling for each page. */
function pageKey(sitePath: string): string {
  return percentDecoded(sitePath).replace(/\/(index\.html)?(?=$|\?)/, "");
}

export async function indexBuild(survey: Survey, source: BuildSource): Promise<BuildIndex> {
  const listed = survey.listings.map(({ entry }) => entry);
  // A post that has left the build keeps its page's address until its Delete is sent.
  const present = [...survey.ledger.filter((entry) => entry.deletedAt === null), ...listed];
  const pages = new Map(present.map((entry) => [pageKey(entry.path), entry.objectPath]));

  const redirects = new Map<string, string>();
  for (const { path, paths } of present) {
    for (const former of paths) {
      if (!pages.has(pageKey(former)) && !(await source.hasPage(former)))
        redirects.set(pageKey(former), path);
    }
  }
  for (const [from, to] of Object.entries(survey.manifest?.redirects ?? {})) {
    if (pageKey(from) !== pageKey(to)) redirects.set(pageKey(from), to);
  }

  return {
    complete:
      survey.manifest !== undefined &&
      !survey.steps.some((step) => step.doubt === MAYBE_SENT && step.state !== "ready"),
    profile: survey.manifest?.profile,
    objectPathOfPage: (sitePath) => pages.get(pageKey(sitePath)),
    redirectFor: (sitePath) => redirects.get(pageKey(sitePath)),
    listed: new Map(listed.map((entry) => [entry.objectPath, entry])),
    guessedIds: new Map(present.map((entry) => [firstObjectPath(entry.key), entry.objectPath])),
    held: new Map(
      survey.steps
        .filter(({ state }) => state === "held" || state === "blocked")
        .map(({ subject, entry }) => [subject, entry?.source ?? "the profile"]),
    ),
    snapshot: snapshotOf(survey),
  };
}
