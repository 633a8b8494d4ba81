import { plural } from "../../common/terminal.ts";
import type { Config } from "../../config/schema.ts";
import type { Manifest } from "../../manifest/manifest.ts";
import type { Records } from "../store/store.ts";
import { DAY, HOUR, isoSecond, MINUTE } from "../time.ts";
import { failure, ok, skipped, type Verdict, warning } from "./finding.ts";

/** A build on an hourly schedule may be this late with a post, and be working as it should. */
const OVERDUE_AFTER = 2 * HOUR;
const CLOCK_SLACK = 5 * MINUTE;
const REBUILD = "run `postrider build`, and deploy all of dist/ if the pages are elsewhere";

/** A file of `content/` that a build would publish now. */
export type Source = { source: string; date: string | undefined; changedAt: number };

export async function checkManifest(
  config: Config,
  manifest: Manifest | string,
  records: Records | undefined,
): Promise<Verdict> {
  if (typeof manifest === "string") return failure(manifest, REBUILD);
  if (manifest.siteUrl !== config.url) {
    return failure(`the build is for ${manifest.siteUrl}, not for ${config.url}`, REBUILD);
  }
  const builtAt = Date.parse(manifest.builtAt);
  const build = `the build of ${isoSecond(builtAt)}`;
  const seen = (await records?.settings.get("builtAt")) ?? 0;
  if (builtAt < seen && seen < Date.now() + DAY) {
    return failure(
      `${build} is older than one of ${isoSecond(seen)} that the server has seen, so nothing is published`,
      REBUILD,
    );
  }
  if (builtAt > Date.now() + CLOCK_SLACK) {
    return warning(
      `${build} lies in the future`,
      "set the clock of the machine that builds, and build again",
    );
  }
  return ok(`${build} lists ${plural(manifest.posts.length, "post")}`);
}

function namesOf([first, ...others]: readonly { source: string }[]): string {
  return `content/${first?.source}${others.length > 0 ? ` and ${others.length} more` : ""}`;
}

export function checkContent(manifest: Manifest, sources: readonly Source[]): Verdict {
  if (sources.length === 0) return skipped("there is no content here to compare the build with");
  const builtAt = Date.parse(manifest.builtAt);
  const listed = new Set(manifest.posts.map(({ source }) => source));
  const dueAt = ({ date }: Source): number => (date ? Date.parse(date) : 0);
  const due = sources.filter((file) => dueAt(file) > builtAt && !listed.has(file.source));
  if (due.length > 0) {
    return (due.some((file) => Date.now() - dueAt(file) > OVERDUE_AFTER) ? failure : warning)(
      `${namesOf(due)} fell due after the last build`,
      `${REBUILD}; for scheduled posts, use \`serve --watch\` or build on a schedule`,
    );
  }
  const present = new Set(sources.map(({ source }) => source));
  const changed = [
    ...sources.filter(({ changedAt }) => changedAt > builtAt),
    ...manifest.posts.filter(({ source }) => !present.has(source)),
  ];
  return changed.length > 0
    ? warning(`${namesOf(changed)} changed after the last build`, REBUILD)
    : ok("the build is newer than the content");
}
