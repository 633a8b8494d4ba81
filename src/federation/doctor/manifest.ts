import { plural } from "../../common/terminal.ts";
import type { Config } from "../../config/schema.ts";
import type { Manifest } from "../../manifest/manifest.ts";
import { CLOCK_SLACK, lastBuildIn } from "../publishing/build-order.ts";
import { usable } from "../publishing/survey.ts";
import type { Records } from "../store/store.ts";
import { HOUR, isoSecond } from "../time.ts";
import { failure, ok, skipped, type Verdict, warning } from "./finding.ts";

/** A build on an hourly schedule may be this late with a post, and be working as it should. */
const OVERDUE_AFTER = 2 * HOUR;
const REBUILD = "run `postrider build`, and deploy all of dist/ if the pages are elsewhere";

/** A file of `content/` that a build would publish now. */
export type Source = { source: string; date: string | undefined; changedAt: number };

export async function checkManifest(
  config: Config,
  manifest: Manifest | string,
  records: Records | undefined,
): Promise<Verdict> {
  const found = usable(manifest, config, records && (await lastBuildIn(records.settings)));
  if (typeof found === "string") return failure(found, REBUILD);
  const builtAt = Date.parse(found.builtAt);
  const build = `the build of ${isoSecond(builtAt)}`;
  if (builtAt > Date.now() + CLOCK_SLACK) {
    return warning(
      `${build} lies in the future`,
      "set the clock of the machine that builds, and build again",
    );
  }
  return ok(`${build} lists ${plural(found.posts.length, "post")}`);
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
