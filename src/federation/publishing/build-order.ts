// Whether a build is later than the last one that was acted on.
import type { Manifest } from "../../manifest/manifest.ts";
import type { LastBuild, SettingsStore } from "../store/settings.ts";
import { isoSecond, MINUTE } from "../time.ts";

/** Clocks that differ by less are both right. */
export const CLOCK_SLACK = 5 * MINUTE;

export type BuildOrder = {
  /** What shows that the content may be older than it was. */
  wentBack?: string;
  /** Its time is the last build's. */
  isUnordered?: boolean;
  /** It is the first from a Postrider that keeps out more drafts than the first release did. */
  isFirstWithRules?: boolean;
};

export async function lastBuildIn(settings: SettingsStore): Promise<LastBuild | undefined> {
  const [last, builtAt] = [await settings.get("lastBuild"), await settings.get("builtAt")];
  // The first release kept only the time.
  return last ?? (builtAt === undefined ? undefined : { builtAt, seenAt: builtAt, hasRules: false });
}

/** Why a build must be passed over, if it must. A time that was in the future when it was seen outranks nothing. */
export function whyOutdated(
  manifest: Manifest,
  last: LastBuild | undefined,
  now: number,
): string | undefined {
  if (!last) return undefined;
  const builtAt = Date.parse(manifest.builtAt);
  const floor = last.builtAt > last.seenAt + CLOCK_SLACK ? last.seenAt - CLOCK_SLACK : last.builtAt;
  if (builtAt >= floor || last.seenAt > now + CLOCK_SLACK) return undefined;
  return (
    `the build is older than one that was seen before: it is of ${isoSecond(builtAt)}, and the last that the server has seen of ${isoSecond(last.builtAt)}; ` +
    "if it is the latest, check the clock of the machine that builds"
  );
}

function signOfGoingBack({ builtAt, checkout }: Manifest, last: LastBuild, now: number): string | undefined {
  if (last.seenAt > now + CLOCK_SLACK) return "the server's clock has gone back";
  if (Date.parse(builtAt) < last.builtAt)
    return "the build is dated before the last one, so a clock has gone back";
  if (!checkout || !last.checkout) return undefined;
  if (checkout.branch !== last.checkout.branch) return "the build is of another git branch than the last";
  return checkout.committedAt < last.checkout.committedAt
    ? "the build is of an older git commit than the last"
    : undefined;
}

export function orderOf(manifest: Manifest, last: LastBuild | undefined, now: number): BuildOrder {
  return {
    wentBack: last && signOfGoingBack(manifest, last, now),
    isUnordered: Date.parse(manifest.builtAt) === last?.builtAt,
    isFirstWithRules: manifest.withheld !== undefined && !last?.hasRules,
  };
}

/** What is remembered of a build once it has been acted on. */
export function remembered(manifest: Manifest, last: LastBuild | undefined, now: number): LastBuild {
  const builtAt = Date.parse(manifest.builtAt);
  const seenAt = builtAt === last?.builtAt ? Math.min(last.seenAt, now) : now;
  return { builtAt, seenAt, checkout: manifest.checkout, hasRules: manifest.withheld !== undefined };
}
