import { statSync } from "node:fs";
import { join } from "node:path";
import { readContent } from "../build/content/read-content.ts";
import { plural } from "../common/terminal.ts";
import { type Folders, foldersOf } from "../config/folders.ts";
import { loadConfig } from "../config/load.ts";
import type { Config } from "../config/schema.ts";
import { examine } from "../federation/doctor/examine.ts";
import type { Finding } from "../federation/doctor/finding.ts";
import type { Source } from "../federation/doctor/manifest.ts";
import { printReport, type ReportOptions } from "./report.ts";

function sourcesOf(folders: Folders, config: Config): Source[] {
  const { documents } = readContent(folders, config, { drafts: false, now: Date.now() }, []);
  return documents.map(({ source, date }) => ({
    source,
    date,
    changedAt: statSync(join(folders.content, source), { throwIfNoEntry: false })?.mtimeMs ?? 0,
  }));
}

function linesOf({ state, check, message, fix }: Finding): string[] {
  return [`${state.padEnd(9)}${check}: ${message}`, ...(fix ? [`${" ".repeat(9)}fix: ${fix}`] : [])];
}

export async function run(options: ReportOptions & { remote?: boolean }): Promise<void> {
  const folders = foldersOf(options.root);
  const config = await loadConfig(folders.root);
  const readSources = (): Source[] => sourcesOf(folders, config);
  const checks = await examine({ config, folders, remote: options.remote ?? false, readSources });
  const count = (state: Finding["state"]): number => checks.filter((check) => check.state === state).length;
  printReport(options, { ok: count("failure") === 0, checks }, [
    ...checks.flatMap(linesOf),
    `${plural(count("failure"), "failure")}, ${plural(count("warning"), "warning")}, ${count("skipped")} skipped.`,
  ]);
  if (count("failure") > 0) process.exitCode = 1;
}
