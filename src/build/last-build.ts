import { hasOwnPages } from "../config/own-code.ts";
import type { Config } from "../config/schema.ts";
import type { SiteReport } from "./assemble.ts";
import { openCache } from "./cache/cache.ts";
import type { Inputs, Seen } from "./cache/inputs.ts";
import { keyOf } from "./cache/key.ts";
import type { Written } from "./output/survey.ts";
import type { BuildRun } from "./run.ts";

/** Enough to see that a build would change nothing, and which files of the output it need not open. */
export type LastBuild = { setup: string; at: number; seen: Seen; report: SiteReport; written: Written };

export function lastBuildOf(
  run: BuildRun,
  output: string,
): { read(): LastBuild | undefined; save(build: LastBuild): void } {
  const cache = openCache(run, "builds");
  const key = keyOf("first format", output);
  return {
    read() {
      const text = cache.read(key)?.toString();
      return text ? JSON.parse(text) : undefined;
    },
    save(build) {
      cache.store(key, Buffer.from(JSON.stringify(build)));
      cache.prune();
    },
  };
}

export function stillStands(last: LastBuild, setup: string, config: Config, inputs: Inputs): boolean {
  const now = Date.now();
  const isDue = last.report.nextDue !== null && Date.parse(last.report.nextDue) <= now;
  return (
    last.setup === setup &&
    now >= last.at &&
    !isDue &&
    !hasOwnPages(config) &&
    !last.report.needsCacheSetting &&
    inputs.holdByTime(last.seen)
  );
}
