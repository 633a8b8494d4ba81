import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Assembled, assemble } from "../../build/assemble.ts";
import { UNRECORDED } from "../../build/cache/sources.ts";
import { scanFolder } from "../../build/content/scan.ts";
import type { Progress } from "../../common/progress.ts";
import { type Folders, foldersOf } from "../../config/folders.ts";
import { loadConfig } from "../../config/load.ts";
import type { Config } from "../../config/schema.ts";
import type { ImportedSettings } from "../model.ts";
import { stageFile } from "../write/disk.ts";

/** `config` is the blog's own, if it has one, and `changes` what the report asks to set in it. */
export type Trial = {
  folders: Folders;
  stage: string;
  config?: Config;
  changes: ImportedSettings;
  progress: Progress;
};

/** The config as it will be once the user has added what the report lists. The stage has the importer's. */
export async function configToTry({ stage, config, changes }: Trial): Promise<Config> {
  const written = await loadConfig(stage);
  if (!config) return written;
  const changed = Object.keys(changes).map((name) => [name, written[name as keyof ImportedSettings]]);
  return {
    ...config,
    ...Object.fromEntries(changed),
    markdown: { ...config.markdown, ...changes.markdown },
    components: { ...written.components, ...config.components },
  };
}

/** Builds in memory what the blog will be: the staged files beside those that it has. */
export async function trialBuild(
  { folders: blog, stage, progress }: Trial,
  config: Config,
): Promise<Assembled> {
  const staged = foldersOf(stage);
  for (const folder of ["content", "public"] as const) {
    for (const { name, absolute } of scanFolder(blog[folder], { hidden: folder === "public" })) {
      const file = join(staged[folder], name);
      if (!existsSync(file)) stageFile(absolute, file);
    }
  }
  // The blog's own theme, data and included code are found from its root.
  const folders = { ...staged, root: existsSync(blog.root) ? blog.root : stage };
  return assemble(
    { ...config, optimizeImages: false, socialCards: false },
    { folders, useCache: false, sources: UNRECORDED, progress },
    { drafts: false, skipSearchIndex: true, staysInMemory: true },
  );
}
