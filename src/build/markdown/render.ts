import { readFileSync } from "node:fs";
import { VFile } from "vfile";
import { type Diagnostic, FILE_START, type Position, reporterFor } from "../../common/diagnostic.ts";
import { messageOf } from "../../common/errors.ts";
import type { Config } from "../../config/schema.ts";
import { wordsFor } from "../../words/words.ts";
import { fileOf, isOrg } from "../content/document.ts";
import type { CodeHome } from "./code/textmate-files.ts";
import type { Lookups, RenderContext, Rendered, RenderInput } from "./context.ts";
import { addedByPlugins } from "./plugin-data.ts";
import { createProcessor } from "./processor.ts";
import { SourceError } from "./source-error.ts";

export type RenderResult = { rendered?: Rendered; diagnostics: Diagnostic[] };

/**
 * A pure function of the config, the input and the answers that `lookups` gives: it reads no file and no
 * clock. `colours`, from the document's last rendering, only saves time.
 */
export type Renderer = (
  input: RenderInput,
  lookups: Lookups,
  colours: string,
  onColouring?: () => void,
) => Promise<RenderResult & { colours: string }>;

const emptyResult = (): Rendered => ({
  summary: "",
  html: "",
  excerptHtml: "",
  hasMore: false,
  headings: [],
  readingMinutes: 0,
  scripts: [],
  included: [],
  images: [],
  feedHtml: "",
  plainBlocks: [],
  links: [],
});

/** Sends a document through the processor, and turns what goes wrong into diagnostics. */
export async function createRenderer(
  config: Config,
  root: string,
  read: CodeHome["read"] = readFileSync,
): Promise<Renderer> {
  const processor = await createProcessor(config, { root, read });

  return async (input, lookups, colours, onColouring) => {
    const diagnostics: Diagnostic[] = [];
    const { source, body, matter = {} } = input;
    const report = reporterFor(fileOf(source), diagnostics);
    const inFile = ({ line, column }: Partial<Position>): Position => ({
      line: (line ?? 1) + input.linesAbove,
      column: column ?? 1,
    });
    const context: RenderContext = {
      input,
      siteUrl: config.url,
      lookups,
      report,
      at: (node) => inFile(node.position?.start ?? FILE_START),
      say: wordsFor(input.lang, config),
      scripts: new Set(),
      ids: new Set(),
      calls: [],
      excused: [],
      colours,
      onColouring,
      // Few blogs have Org files, and uniorg is slow to load.
      parseOrg: isOrg(source) ? (await import("./org/to-mdast.ts")).parseOrgPost : undefined,
      result: emptyResult(),
    };
    const data = { matter: structuredClone(matter), postrider: context };
    const file = new VFile({ cwd: root, path: fileOf(source), value: body, data });

    try {
      await processor.process(file);
    } catch (error) {
      if (error instanceof SourceError) report.error(inFile(error.at), error.message, error.fix);
      else {
        report.error(
          inFile(file.messages.find((message) => message.fatal) ?? FILE_START),
          `rendering failed: ${messageOf(error)}`,
          "check the text here, and the plugins in the config",
        );
      }
      return { diagnostics, colours };
    }
    for (const message of file.messages)
      report.warning(
        inFile(message),
        message.reason,
        `see the plugin ${message.source ?? "that reports this"}`,
      );
    const rendered = {
      ...context.result,
      html: String(file),
      scripts: [...context.scripts].sort(),
      extra: addedByPlugins(file, matter),
    };
    return { rendered, diagnostics, colours: context.colours };
  };
}
