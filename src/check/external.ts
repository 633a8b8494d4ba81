import type { BuildRun } from "../build/run.ts";
import { type Diagnostic, type Position, reporterFor } from "../common/diagnostic.ts";
import { isExampleHost } from "../common/example-host.ts";
import { openLinkCache } from "./link-cache.ts";
import { createProbe, MANNERS, type Verdict } from "./probe.ts";

export type ExternalLink = Position & { file: string; url: string };

/** Of distinct addresses. `cached` ones are among the others too. */
export type ExternalCounts = Record<Verdict["state"] | "cached", number>;

const HOSTS_AT_ONCE = 8;

/** What to ask for, if the link is one that can be checked. */
export function addressToCheck(written: string): string | undefined {
  const url = URL.parse(written.startsWith("//") ? `https:${written}` : written);
  if (!url || !/^https?:$/.test(url.protocol) || url.username || isExampleHost(url.hostname))
    return undefined;
  url.hash = "";
  return url.href;
}

export async function checkExternal(
  links: readonly ExternalLink[],
  { folders, progress }: BuildRun,
  diagnostics: Diagnostic[],
): Promise<ExternalCounts> {
  const counts: ExternalCounts = { alive: 0, dead: 0, refused: 0, unsure: 0, cached: 0 };
  const cache = openLinkCache(folders.cache);
  const probe = createProbe(MANNERS);
  const uses = Map.groupBy(links, ({ url }) => url);
  const bar = progress("Checking links", uses.size);

  async function check(url: string): Promise<void> {
    const cached = cache.get(url);
    const verdict = cached ?? (await probe(url));
    if (cached) counts.cached++;
    else cache.set(url, verdict);
    counts[verdict.state]++;
    bar.advance();
    for (const link of uses.get(url) ?? []) {
      const report = reporterFor(link.file, diagnostics);
      if (verdict.state === "dead") {
        report.error(link, `${url} is dead: ${verdict.reason}`, "correct it, or link to an archived copy");
      } else if (verdict.state === "unsure") {
        report.warning(
          link,
          `${url} may be dead: ${verdict.reason}`,
          "try it in a browser, or check again later",
        );
      }
    }
  }

  // The workers share one iterator, so each takes the next host that nobody has.
  const hosts = Map.groupBy(uses.keys(), (url) => new URL(url).host).values();
  await Promise.all(
    Array.from({ length: HOSTS_AT_ONCE }, async () => {
      for (const urls of hosts) for (const url of urls) await check(url);
    }),
  );
  bar.finish();
  cache.save();
  return counts;
}
