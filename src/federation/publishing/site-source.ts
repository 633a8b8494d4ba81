import { messageOf } from "../../common/errors.ts";
import { downloadEach, MEGABYTE } from "../../common/http/limits.ts";
import type { Config } from "../../config/schema.ts";
import { MANIFEST_FOLDER, type Manifest, type Rendering, urlOfPath } from "../../manifest/manifest.ts";
import type { Download } from "../network/transport.ts";
import type { Records } from "../store/store.ts";
import { MINUTE, SECOND } from "../time.ts";
import { manifestPoller } from "./site-manifest.ts";
import { type BuildSource, parseRendering } from "./source.ts";
import { type PublishRequest, survey } from "./survey.ts";

const TIMEOUT = 10 * SECOND;

/** What a slow site has not given by then is left for the next look. */
const LOOK_TIMEOUT = 2 * MINUTE;

/** What one look at the site found. */
type View = {
  manifest: Manifest | string;
  /** Only those that a change needs. The ledger has the rest. */
  renderings: Map<string, Rendering>;
  /** For each page that is to be announced: why peers could not fetch it, or null if they could. */
  pages: Map<string, string | null>;
};

/** The build on a static host. It answers from memory, since publishing reads it inside a transaction. */
export type SiteSource = BuildSource & {
  /** Reads the manifest only, which is enough to plan. */
  readManifest(): Promise<void>;
  /**
   * Reads the manifest and all that publishing it will need, and shows none of it before the rest.
   * Gives the times at which changes will settle.
   */
  prepare(records: Records, request?: PublishRequest, signal?: AbortSignal): Promise<number[]>;
};

export function siteBuilds(config: Config, download: Download): SiteSource {
  const pollManifest = manifestPoller(config.url, download);
  let view: View = { manifest: "the site has not been read yet", renderings: new Map(), pages: new Map() };
  let changes = 0;

  const source: BuildSource = {
    stamp: async () => String(changes),
    manifest: async () => view.manifest,
    rendering: async (file) => view.renderings.get(file),
    // The static host answers for its own paths, so the server has no former URL to redirect.
    hasPage: async () => true,
    whyNotLive: (sitePath) =>
      view.pages.has(sitePath)
        ? (view.pages.get(sitePath) ?? undefined)
        : "its page has not been checked yet",
  };

  async function fetchRendering(file: string, signal: AbortSignal): Promise<Rendering | undefined> {
    const url = new URL(`${MANIFEST_FOLDER}/${file}`, config.url);
    const options = { accept: "application/json", maxBytes: MEGABYTE, timeout: TIMEOUT, signal };
    return download(url, options)
      .then(({ body }) => parseRendering(file, body))
      .catch(() => undefined);
  }

  async function checkPage(sitePath: string, signal: AbortSignal): Promise<string | null> {
    const url = new URL(urlOfPath(config.url, sitePath));
    try {
      const { status } = await download(url, { accept: "text/html", maxBytes: 0, timeout: TIMEOUT, signal });
      return status === 200 ? null : `its page ${url} answers ${status}`;
    } catch (error) {
      return `its page ${url} cannot be read: ${messageOf(error)}`;
    }
  }

  function show(next: View): void {
    const summary = ({ renderings, pages }: View): string =>
      JSON.stringify([[...renderings.keys()].sort(), [...pages].sort()]);
    if (next.manifest !== view.manifest || summary(next) !== summary(view)) changes++;
    view = next;
  }

  return {
    ...source,
    readManifest: async () => show({ ...view, manifest: await pollManifest() }),
    async prepare(records, request, stopped) {
      const signal = AbortSignal.any([AbortSignal.timeout(LOOK_TIMEOUT), ...(stopped ? [stopped] : [])]);
      const manifest = await pollManifest(signal);
      const next: View = { manifest, renderings: new Map(), pages: new Map() };
      const staged = { ...source, manifest: async () => manifest };
      const { steps, refreshed } = await survey(records, config, staged, request);

      const shown = steps.flatMap(({ action, entry }) => (entry && action !== "remove" ? entry : []));
      await downloadEach(new Set([...shown, ...refreshed].map(({ file }) => file)), async (file) => {
        const rendering = view.renderings.get(file) ?? (await fetchRendering(file, signal));
        if (rendering) next.renderings.set(file, rendering);
      });
      await downloadEach(steps, async ({ activity, entry, state }) => {
        if (activity !== "Create" || !entry) return;
        // What is held may be a whole archive, and may stay held for weeks.
        const isKnown = state === "held" && manifest === view.manifest && view.pages.get(entry.path) === null;
        next.pages.set(entry.path, isKnown ? null : await checkPage(entry.path, signal));
      });
      if (!stopped?.aborted) show(next);
      return steps.filter(({ state }) => state === "settling").map(({ settlesAt }) => settlesAt);
    },
  };
}
