// The process that runs the blog's code and holds the site in memory. It lasts until that code changes.
import { join } from "node:path";
import { type Assembled, assemble } from "../build/assemble.ts";
import { type DocumentCache, openDocumentCache } from "../build/cache/documents.ts";
import { recordInputs } from "../build/cache/inputs.ts";
import { keyOfSetup } from "../build/cache/own-version.ts";
import { addCards } from "../build/emit/cards/cards.ts";
import { addProfile } from "../build/emit/fediverse/profile.ts";
import { addSearchIndex } from "../build/emit/search/search-index.ts";
import { diagnosticsOfFailure } from "../build/failure.ts";
import { type Output, resolved } from "../build/output/output.ts";
import type { BuildRun } from "../build/run.ts";
import { catalogOf } from "../build/site/catalog.ts";
import type { Entry } from "../build/site/entry.ts";
import { dependencyTeller } from "../build/watch/dependencies.ts";
import { messageOf } from "../common/errors.ts";
import { baseOf, fileOfPath } from "../common/paths.ts";
import { progressOn } from "../common/progress.ts";
import { foldersOf } from "../config/folders.ts";
import type { Config } from "../config/schema.ts";
import { basePathOf } from "../server/static/paths.ts";
import { mastodonPage } from "./mastodon.ts";
import type { BuilderMessage, Call, Calls } from "./protocol.ts";

const folders = foldersOf(process.argv[2] ?? ".");
const send = (message: BuilderMessage): unknown => process.connected && process.send?.(message);
const inputs = recordInputs(folders, dependencyTeller(folders, send));
const run: BuildRun = {
  folders,
  sources: inputs.sources,
  useCache: true,
  progress: progressOn(process.stderr),
};

let declared: string | undefined;
let loaded: Promise<Config> | undefined;
// It starts with what the last build left, and is never saved.
let documentCache: DocumentCache | undefined;
let built: (Assembled & { config: Config; searchIndex?: Promise<void> }) | undefined;

const postIn = (name: string): Entry | undefined =>
  built?.entries.find(({ document }) => document.kind === "post" && fileOfPath(document.path) === name);

async function pictureOf(entry: Entry, config: Config, site: Output): Promise<string | undefined> {
  if (entry.image || !config.socialCards) return entry.image?.href;
  // In a cache of its own, or drawing one card would prune all those of the build.
  const apart = { ...run, folders: { ...folders, cache: join(folders.cache, "dev") } };
  const card = (await addCards(catalogOf([entry], config), site, apart)).get(entry);
  return card && baseOf(config.url) + card.path;
}

const calls: Calls = {
  async build() {
    try {
      loaded ??= inputs.loadConfig();
      const config = await loaded;
      // An edit to a declared file starts a new process, but a new file has nobody watching it yet.
      const matches = inputs.declare(config).join("\0");
      if (matches !== declared) [declared, documentCache] = [matches, undefined];
      documentCache ??= openDocumentCache(run, keyOfSetup(config), inputs, "copy");
      const quick = { ...config, optimizeImages: false, socialCards: false };
      built = {
        config,
        ...(await assemble(quick, run, {
          drafts: true,
          documentCache,
          skipSearchIndex: true,
          staysInMemory: true,
        })),
      };
      const site = { basePath: basePathOf(config.url), documents: built.entries.length };
      return { site, diagnostics: built.report.diagnostics };
    } catch (error) {
      return { diagnostics: diagnosticsOfFailure(folders.root, error), mayPass: "syscall" in Object(error) };
    }
  },

  async find(names) {
    if (!built) return undefined;
    const { config, entries, site } = built;
    if (config.search && names[0]?.startsWith("pagefind/")) {
      built.searchIndex ??= addSearchIndex(entries, config, site, run);
      await built.searchIndex;
    }
    for (const name of names) {
      const file = site.files.get(name);
      if (file)
        return { name, file: resolved(file), isPost: name.endsWith(".html") && postIn(name) !== undefined };
    }
    return undefined;
  },

  async mastodon(name) {
    const entry = postIn(name);
    if (!built || !entry) return undefined;
    const { config, site, excluded } = built;
    const exclusion = excluded.find(({ document }) => document === entry.document)?.exclusion;
    const profile = await addProfile(config, run, site, []);
    return mastodonPage(entry, { config, profile, exclusion, picture: await pictureOf(entry, config, site) });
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
