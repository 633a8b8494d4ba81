import { assemble } from "../build/assemble.ts";
import { openDocumentCache } from "../build/cache/documents.ts";
import { recordInputs } from "../build/cache/inputs.ts";
import { keyOfSetup } from "../build/cache/own-version.ts";
import { fileOf, isOrg } from "../build/content/document.ts";
import { isLeak } from "../build/markdown/leaks.ts";
import { tooDeepToParse } from "../build/markdown/nesting.ts";
import { plainParser } from "../build/markdown/parser.ts";
import { readSource } from "../build/markdown/written.ts";
import { requireBlog } from "../build/require-blog.ts";
import type { BuildRun } from "../build/run.ts";
import { byPosition, type Diagnostic, reporterFor } from "../common/diagnostic.ts";
import { DiagnosticsError } from "../common/errors.ts";
import { plural } from "../common/terminal.ts";
import { checkAltText } from "./alt-text.ts";
import { checkAnchors } from "./anchors.ts";
import { addressToCheck, checkExternal, type ExternalCounts, type ExternalLink } from "./external.ts";
import { checkKeys } from "./front-matter-keys.ts";

export type CheckOptions = { external?: boolean; strict?: boolean };

export type CheckReport = {
  ok: boolean;
  documents: number;
  external?: ExternalCounts;
  diagnostics: Diagnostic[];
};

/** A build only warns of a link that leads nowhere or is shown as typed, so that the rest can go out. Here it is an error. */
function promoteDeadLink(found: Diagnostic): Diagnostic {
  return found.cause.endsWith(" leads nowhere") || isLeak(found) ? { ...found, severity: "error" } : found;
}

async function inspect(
  given: Omit<BuildRun, "sources">,
  { external }: CheckOptions,
): Promise<Omit<CheckReport, "ok">> {
  const inputs = recordInputs(given.folders);
  const run = { ...given, sources: inputs.sources };
  const config = await inputs.loadConfig();
  const documentCache = openDocumentCache(run, keyOfSetup(config), inputs, "copy");
  const assembled = await assemble({ ...config, socialCards: false }, run, {
    drafts: false,
    skipSearchIndex: true,
    documentCache,
  });
  const { entries, site } = assembled;
  const diagnostics = assembled.report.diagnostics.map(promoteDeadLink);
  checkAnchors(assembled, diagnostics);

  // A page of this build may not be online yet.
  const isOurs = (url: string): boolean =>
    url.startsWith(config.url) && site.answers(url.slice(config.url.length - 1).replace(/\?.*/, ""));
  const links: ExternalLink[] = [];
  const parse = await plainParser();
  const progress = run.progress("Checking", entries.length);
  for (const { document } of entries) {
    const file = fileOf(document.source);
    const report = reporterFor(file, diagnostics);
    // The build reports a text that is too deep.
    const isUnread = isOrg(document.source) || tooDeepToParse(document.body, parse);
    const source = readSource(document, parse(isUnread ? "" : document.body));
    checkKeys(document, report);
    checkAltText(source, report);
    for (const { offset, url: written } of external ? source.urls : []) {
      const url = addressToCheck(written);
      if (url && !isOurs(url)) links.push({ file, url, ...source.at(offset) });
    }
    progress.advance();
  }
  progress.finish();
  return {
    documents: entries.length,
    external: external ? await checkExternal(links, run, diagnostics) : undefined,
    diagnostics: diagnostics.sort(byPosition),
  };
}

/** Looks for faults in what a build would publish, and writes nothing but the cache. */
export async function checkBlog(run: Omit<BuildRun, "sources">, options: CheckOptions): Promise<CheckReport> {
  requireBlog(run.folders);
  try {
    const found = await inspect(run, options);
    return {
      ok: !found.diagnostics.some(({ severity }) => options.strict || severity === "error"),
      ...found,
    };
  } catch (error) {
    if (!(error instanceof DiagnosticsError)) throw error;
    return { ok: false, documents: 0, diagnostics: [...error.diagnostics] };
  }
}

export function summarizeCheck({ documents, external, diagnostics }: CheckReport): string[] {
  const errors = diagnostics.filter(({ severity }) => severity === "error").length;
  const found = `${plural(errors, "error")}, ${plural(diagnostics.length - errors, "warning")}`;
  const lines = [
    `Checked ${plural(documents, "document")}: ${diagnostics.length > 0 ? found : "no problems"}.`,
  ];
  if (!external) return lines;
  const { alive, dead, unsure, refused, cached } = external;
  return [
    ...lines,
    `Links to other sites: ${alive} alive, ${dead} dead, ${unsure} in doubt, ${refused} closed to robots (${cached} from the cache).`,
  ];
}
