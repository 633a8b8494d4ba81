import { UserError } from "../../common/errors.ts";
import { type Config, originOf } from "../../config/schema.ts";
import type { Manifest } from "../../manifest/manifest.ts";
import { aliasQueries, outcomesOf, troubleWith } from "../lookup-queries.ts";
import type { LedgerPost } from "../store/schema.ts";
import type { LastBuild, Restored } from "../store/settings.ts";
import type { Records } from "../store/store.ts";
import { HOUR } from "../time.ts";
import { everPinned } from "./audience.ts";
import { lastBuildIn, orderOf, whyOutdated } from "./build-order.ts";
import { planPublishing } from "./plan.ts";
import type { BuildSource } from "./source.ts";
import type { Plan, PlanInput } from "./types.ts";

/** What the author asks for with `publish`. */
export type PublishRequest = Pick<PlanInput, "confirm" | "quietly" | "announce">;

export type Survey = Plan & {
  now: number;
  /** Every entry, under the names that the build gives it. */
  ledger: LedgerPost[];
  /** A sentence for each former account, mention or answered post that is not found, after its place. */
  notFound: string[];
  manifest?: Manifest;
  restored?: Restored;
  /** Why the build cannot be used. The plan is then empty. */
  problem?: string;
};

/** The manifest, or why it cannot be used. */
export function usable(
  manifest: Manifest | string,
  config: Config,
  last: LastBuild | undefined,
): Manifest | string {
  if (typeof manifest === "string") return manifest;
  // Its links would lead to the wrong place, and peers never correct a post's URL.
  if (manifest.siteUrl !== config.url) return `the build is for ${manifest.siteUrl}, not for ${config.url}`;
  return whyOutdated(manifest, last, Date.now()) ?? manifest;
}

/** Reads the build and the database, and plans. It changes nothing. */
export async function survey(
  records: Records,
  config: Config,
  source: BuildSource,
  request: PublishRequest = {},
): Promise<Survey> {
  const last = await lastBuildIn(records.settings);
  const manifest = usable(await source.manifest(), config, last);
  const ledger = await records.ledger.all();
  const restored = await records.settings.get("restored");
  const now = Date.now();
  if (typeof manifest === "string") {
    return { now, ledger, restored, problem: manifest, notFound: [], listings: [], refreshed: [], steps: [] };
  }
  const addressings = await records.ledger.addressings();
  const outcomes = outcomesOf(await records.lookups.all());
  const plan = planPublishing({
    manifest,
    build: orderOf(manifest, last, now),
    ledger,
    origin: originOf(config),
    addressings,
    outcomes,
    pins: (await records.settings.get("pins")) ?? [],
    fetched: new Set([...(await records.holders.objectPaths()), ...(await everPinned(records.settings))]),
    observations: await records.ledger.observations(),
    profileHash: await records.settings.get("profileHash"),
    sentInLastHour: await records.history.countSince(now - HOUR),
    hasFollowers: (await records.followers.count()) > 0,
    settleSeconds: config.federation.settleSeconds,
    timezone: config.timezone,
    now,
    restored,
    copy: await records.settings.get("copy"),
    ...request,
  });
  const refreshed = new Map(plan.refreshed.map((entry) => [entry.objectPath, entry]));
  const notFound = [
    ...aliasQueries(manifest.profile)
      .flatMap((query) => troubleWith(query, outcomes.get(query)) ?? [])
      .map((trouble) => `federation.alsoKnownAs: ${trouble}`),
    ...plan.listings.flatMap(({ entry: { objectPath, source, announcedAt } }) =>
      ((announcedAt && addressings.get(objectPath)?.missing) || []).map((trouble) => `${source}: ${trouble}`),
    ),
  ];
  return {
    ...plan,
    now,
    manifest,
    restored,
    notFound,
    ledger: ledger.map((entry) => refreshed.get(entry.objectPath) ?? entry),
  };
}

export function requireBuild({ problem }: Survey): void {
  if (problem) throw new UserError(problem, "run `postrider build`; nothing was sent or deleted");
}
