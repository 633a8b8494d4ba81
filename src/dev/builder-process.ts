// The process that runs the blog's code and holds the site in memory. It lasts until that code changes.
import { join } from "node:path";
import { type Assembled, assemble } from "../build/assemble.ts";
import { addProfile } from "../build/fediverse/profile.ts";
import type { Job } from "../build/job.ts";
import type { RenderMemo } from "../build/markdown/memo.ts";
import { fileOfPath } from "../build/paths.ts";
import { addSearchIndex } from "../build/search/search-index.ts";
import type { Entry } from "../build/site/entry.ts";
import { progressOn } from "../cli/progress.ts";
import { messageOf } from "../common/errors.ts";
import { foldersOf } from "../config/folders.ts";
import { loadConfig } from "../config/load.ts";
import type { Config } from "../config/schema.ts";
import { basePathOf } from "../server/static/paths.ts";
import { trackDependencies } from "./dependencies.ts";
import { diagnosticsOfFailure } from "./failure.ts";
import { mastodonPage } from "./mastodon.ts";
import type { BuilderMessage, Call, Calls } from "./protocol.ts";

const folders = foldersOf(process.argv[2] ?? ".");
const job: Job = { folders, useCache: true, progress: progressOn(process.stderr) };
const memo: RenderMemo = new Map();
const send = (message: BuilderMessage): unknown => process.connected && process.send?.(message);
const dependencies = trackDependencies(folders, send);

let loaded: Promise<Config> | undefined;
let built: (Assembled & { config: Config; searchIndex?: Promise<void> }) | undefined;

const postIn = (name: string): Entry | undefined =>
  built?.entries.find(({ document }) => document.kind === "post" && fileOfPath(document.path) === name);

const calls: Calls = {
  async build() {
    try {
      loaded ??= dependencies.loadingCode(() => loadConfig(folders.root));
      const config = await loaded;
      const quick = { ...config, optimizeImages: false, socialCards: false };
      built = { config, ...(await assemble(quick, job, { drafts: true, memo, skipSearchIndex: true })) };
      // An included file that is missing was never read, but its arrival matters.
      for (const { asked } of memo.values()) {
        for (const [question, [file]] of asked) {
          if (question === "readFile" && file) dependencies.add(join(folders.root, file));
        }
      }
      const site = { basePath: basePathOf(config.url), documents: built.entries.length };
      return { site, diagnostics: built.report.diagnostics };
    } catch (error) {
      return { diagnostics: diagnosticsOfFailure(folders.root, error) };
    }
  },

  async find(names) {
    if (!built) return undefined;
    const { config, entries, site } = built;
    if (config.search && names[0]?.startsWith("pagefind/")) {
      built.searchIndex ??= addSearchIndex(entries, config, site, job);
      await built.searchIndex;
    }
    for (const name of names) {
      const file = site.files.get(name);
      if (file) return { name, file, isPost: name.endsWith(".html") && postIn(name) !== undefined };
    }
    return undefined;
  },

  async mastodon(name) {
    const entry = postIn(name);
    if (!built || !entry) return undefined;
    return mastodonPage(entry, await addProfile(built.config, folders, built.site, []), built.config);
  },
};

process.on("message", async ({ id, method, args }: Call) => {
  try {
    send({ id, result: await Reflect.apply(calls[method], undefined, args) });
  } catch (error) {
    send({ id, error: messageOf(error) });
  }
});
process.on("disconnect", () => process.exit());
