import { type Diagnostic, reporterFor } from "../../common/diagnostic.ts";
import { decodePath } from "../../common/paths.ts";
import { fileOf } from "../content/document.ts";
import type { Output } from "../output/output.ts";
import type { Entry } from "./entry.ts";

export function reportDeadLinks(entries: readonly Entry[], output: Output, diagnostics: Diagnostic[]): void {
  for (const { document, rendered, image, inReplyTo } of entries) {
    const report = reporterFor(fileOf(document.source), diagnostics);
    for (const link of [image?.link, inReplyTo?.link, ...rendered.links]) {
      if (!link || output.answers(link.path)) continue;
      report.warning(
        link,
        `the ${link.kind} "${decodePath(link.written)}" leads nowhere`,
        link.kind === "image"
          ? "put the file beside this one or in public/, or correct its path"
          : `correct it, or publish something at ${decodePath(link.path)}`,
      );
    }
  }
}
