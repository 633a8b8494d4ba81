// Comments from a former engine, in a file beside their post: `tea.comments.json` for `tea.md`.
import { readFileSync, statSync } from "node:fs";
import * as v from "valibot";
import { FILE_START, type Position, positionAt, type Reporter } from "../../common/diagnostic.ts";
import { messageOf } from "../../common/errors.ts";
import { onDemand } from "../../common/on-demand.ts";
import { decodeFile } from "./decode-file.ts";

export const COMMENTS_ENDING = ".comments.json";

const json5 = onDemand<typeof import("json5")>("json5");

const MAX_BYTES = 20 * 1024 * 1024;

const id = v.pipe(v.string("must be text"), v.regex(/^[\w-]+$/, "must be letters, digits and hyphens"));
const DATE_RULE = "must be a date such as 2024-09-04T20:45:00Z";

const comment = v.object(
  {
    id,
    parent: v.optional(id),
    author: v.string("must be text"),
    url: v.optional(v.pipe(v.string("must be text"), v.regex(/^https?:\/\/\S+$/i, "must be a web address"))),
    date: v.optional(
      v.pipe(
        v.string(DATE_RULE),
        v.isoTimestamp(DATE_RULE),
        v.check((text) => !Number.isNaN(Date.parse(text)), DATE_RULE),
      ),
    ),
    html: v.string("must be text"),
  },
  "must be given",
);

export type ArchivedComment = v.InferOutput<typeof comment>;

/** JSON5 is slow, but forgives the comma that a removed comment leaves, and says where a mistake is. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return json5().parse(text);
  }
}

/** Comments hold no objects, so each brace outside a string opens one. */
function positionOfComment(text: string, index: number): Position {
  const braces = [...text.matchAll(/"(?:[^"\\]|\\.)*"|\{/g)].filter(([found]) => found === "{");
  return positionAt(text, braces[index]?.index ?? 0);
}

export function readArchivedComments(file: string, report: Reporter): ArchivedComment[] {
  if (statSync(file).size > MAX_BYTES) {
    report.error(FILE_START, "the file is larger than 20 MB", "remove the spam from it");
    return [];
  }
  const text = decodeFile(readFileSync(file), report);
  let written: unknown;
  try {
    written = parseJson(text);
  } catch (error) {
    const { lineNumber: line = 1, columnNumber: column = 1 } = Object(error);
    report.error({ line, column }, `the comments are not JSON: ${messageOf(error)}`, "correct it");
    return [];
  }
  const result = v.safeParse(v.array(comment, "must be a list in [ ]"), written, { abortEarly: true });
  if (result.success) return result.output;
  const [{ path = [], message }] = result.issues;
  const [index, key] = path.map((step) => step.key);
  const what = index === undefined ? "the file" : `"${key ?? "it"}" of comment ${Number(index) + 1}`;
  report.error(positionOfComment(text, Number(index ?? -1)), `${what} cannot be read`, `it ${message}`);
  return [];
}
