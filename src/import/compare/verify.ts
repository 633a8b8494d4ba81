import type { Diagnostic } from "../../common/diagnostic.ts";
import { DiagnosticsError } from "../../common/errors.ts";
import type { ImportedDocument } from "../model.ts";
import { type Comparison, compareDocuments, compareOldSite, type OldSiteComparison } from "./compare.ts";
import type { OldSite } from "./old-site.ts";
import { configToTry, type Trial, trialBuild } from "./trial-build.ts";

export type Verdict = {
  /** What would stop `postrider build`. */
  buildErrors: Diagnostic[];
  /** Missing if the build could not even start. */
  comparison?: Comparison;
  oldSite?: OldSiteComparison;
};

type OldBlog = { kind: string; documents: readonly ImportedDocument[]; oldSite?: OldSite };

/** Builds the staged blog, and compares it with the old one. */
export async function verify(trial: Trial, { kind, documents, oldSite }: OldBlog): Promise<Verdict> {
  try {
    const config = await configToTry(trial);
    const built = await trialBuild(trial, config);
    return {
      buildErrors: built.report.diagnostics.filter(({ severity }) => severity === "error"),
      comparison: await compareDocuments(documents, built, { kind, siteUrl: config.url }),
      oldSite: oldSite && compareOldSite(oldSite, built, config.url),
    };
  } catch (error) {
    // A fault in the blog's own theme or plugins is no reason to refuse its posts.
    if (!(error instanceof DiagnosticsError)) throw error;
    return { buildErrors: [...error.diagnostics] };
  }
}
