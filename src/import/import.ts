import { existsSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import * as v from "valibot";
import { readContent } from "../build/content/read-content.ts";
import { UserError } from "../common/errors.ts";
import { type Progress, SILENT } from "../common/progress.ts";
import { compareText } from "../common/text.ts";
import type { Folders } from "../config/folders.ts";
import { configFileIn, loadConfig } from "../config/load.ts";
import { configSchema } from "../config/schema.ts";
import { readOldSite } from "./compare/old-site.ts";
import { type Verdict, verify } from "./compare/verify.ts";
import { type Kind, READERS } from "./kinds.ts";
import type { ImportedSettings, Place, ReadOptions, Report } from "./model.ts";
import { type ComponentLines, componentLines } from "./write/components.ts";
import { openDisk } from "./write/disk.ts";
import { type DocumentCounts, writeDocuments } from "./write/documents.ts";
import { writeFiles } from "./write/files.ts";
import { writeRedirects } from "./write/redirects.ts";
import { configFile, settingsToChange, soundSettings } from "./write/settings.ts";
import { withStage } from "./write/stage.ts";
import { urlsOf } from "./write/urls.ts";

const CONFIG_FILE = "postrider.config.ts";

export type ImportOptions = Omit<ReadOptions, "report"> & {
  kind: Kind;
  dryRun: boolean;
  /** From `--old-site`: its built folder or its sitemap. */
  oldSite?: string;
  progress?: Progress;
};

export type ImportReport = Verdict & {
  dryRun: boolean;
  /** What is new. `present` counts what the blog had already. */
  counts: DocumentCounts & Record<"files" | "redirects", number>;
  /** Relative to the blog's folder. */
  written: string[];
  /** For a config that was there before. */
  settingsToChange: ImportedSettings;
  /** For such a config too: the code of the components that it lacks. */
  componentsToAdd: ComponentLines;
  problems: (Place & { cause: string; fix: string })[];
};

function existing(path: string, fix: string): string {
  if (!existsSync(path)) throw new UserError(`${path} does not exist`, fix);
  return resolve(path);
}

function checkFlags({ url, timezone }: ImportOptions): void {
  const [issue] = v.safeParse(configSchema, { url, timezone }).issues ?? [];
  if (issue)
    throw new UserError(`--${issue.path?.[0].key} cannot be ${issue.received}`, `it ${issue.message}`);
}

const nearby = (file: string): string => (relative(".", file).startsWith("..") ? file : relative(".", file));

/** Reads the whole old blog, builds it in a staging folder, and only then writes: a failure changes nothing. */
export async function importBlog(folders: Folders, options: ImportOptions): Promise<ImportReport> {
  const { kind, dryRun, url, timezone, progress = SILENT } = options;
  checkFlags(options);
  const source = existing(options.source, "name the old blog's export, feed or folder");
  const uploads =
    options.uploads && existing(options.uploads, "give --uploads a copy of the old blog's media");
  const oldSitePath =
    options.oldSite && existing(options.oldSite, "give --old-site a built folder or a sitemap");
  if (source === resolve(folders.root)) {
    throw new UserError("the old blog and the new one are the same folder", "give --root a new folder");
  }
  const configName = configFileIn(folders.root);
  const config = configName ? await loadConfig(folders.root) : undefined;

  const problems = new Map<string, ImportReport["problems"][number]>();
  const report: Report = ({ file, line }, cause, fix) => {
    problems.set(`${file}:${line} ${cause}`, { file: nearby(file), line, cause, fix });
  };
  const at = { file: source, line: 1 };
  const oldSite = oldSitePath ? await readOldSite(oldSitePath, report) : undefined;
  const site = await (await READERS[kind]()).read({ ...options, source, uploads, report });
  const settings = soundSettings(
    { ...site.settings, ...(url && { url }), ...(timezone && { timezone }) },
    at,
    report,
  );
  const changes = config ? settingsToChange(settings, config) : {};
  const lacking = [...new Set(site.components)].filter(
    (name) => !Object.hasOwn(config?.components ?? {}, name),
  );
  const components = componentLines(lacking.sort(), site, configName ?? CONFIG_FILE);
  const content = readContent(
    folders,
    config ?? v.parse(configSchema, {}),
    { drafts: true, now: Date.now() },
    [],
  );

  return withStage(async (stage) => {
    const disk = openDisk(folders.root, stage);
    const tools = { disk, report, dryRun, at, urls: urlsOf(content) };
    const documents = writeDocuments(site.documents, {
      ...tools,
      settings: v.parse(configSchema, settings),
      existing: content.documents,
    });
    const files = await writeFiles(site.files, { ...tools, leftOut: documents.leftOut });
    const redirects = writeRedirects(site.redirects, kind, { ...tools, existing: content.redirects });
    const configText = configFile(settings, components);
    if (config) writeFileSync(join(stage, CONFIG_FILE), configText);
    else disk.create(CONFIG_FILE, { data: configText });

    const verdict = await verify({ folders, stage, config, changes, progress }, { ...site, kind, oldSite });
    for (const loss of verdict.comparison?.losses ?? []) loss.file = nearby(loss.file);
    if (!dryRun) disk.commit();

    return {
      dryRun,
      counts: {
        ...documents.counts,
        files: files.written.length,
        redirects: redirects.count,
        present: documents.counts.present + files.present,
      },
      written: [
        ...(config ? [] : [CONFIG_FILE]),
        ...documents.written,
        ...files.written,
        ...redirects.written,
      ],
      settingsToChange: changes,
      componentsToAdd: config ? components : { above: [], settings: [] },
      problems: [...problems.values()].sort((a, b) => compareText(a.file, b.file) || a.line - b.line),
      ...verdict,
    };
  });
}
