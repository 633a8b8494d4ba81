import { readFileSync, statSync } from "node:fs";
import { MAX_DOCUMENT_BYTES } from "../build/content/document.ts";
import { type SplitFile, splitFile } from "../build/content/front-matter-block.ts";
import { decodeText } from "../common/decode.ts";
import { type Position, positionAt } from "../common/diagnostic.ts";
import { UserError } from "../common/errors.ts";
import type { Report } from "./model.ts";

/** Well under the longest string that JavaScript can hold. */
const MAX_EXPORT_BYTES = 400 * 1024 * 1024;

/** The encoding that an XML file names, if it is not Unicode. */
function declaredDecoder(bytes: Buffer): InstanceType<typeof TextDecoder> | undefined {
  const label = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(bytes.toString("latin1", 0, 200))?.[1];
  try {
    return label && !/^utf/i.test(label) ? new TextDecoder(label) : undefined;
  } catch {
    return undefined;
  }
}

/** A file's text, however it was saved. */
export function readText(file: string, report: Report): string {
  const bytes = readFileSync(file);
  const { text, guessed } = decodeText(bytes);
  if (!guessed) return text;
  const decoder = declaredDecoder(bytes);
  if (decoder) return decodeText(Buffer.from(decoder.decode(bytes))).text;
  const { line } = positionAt(text, text.search(/\P{ASCII}/u));
  report({ file, line }, "the file is not UTF-8, and was read as Windows-1252", "check its accents");
  return text;
}

/** The text of a file that holds a whole blog. */
export function readExport(file: string, report: Report): string {
  const found = statSync(file);
  if (!found.isFile()) throw new UserError(`${file} is not a file`, "name the export or the feed itself");
  if (found.size > MAX_EXPORT_BYTES) {
    throw new UserError(`${file} is larger than 400 MB`, "export it in parts, and import each");
  }
  return readText(file, report);
}

/** The text of one post or page. Nothing if it was reported as too large. */
export function readPost(file: string, report: Report): string | undefined {
  if (statSync(file).size <= MAX_DOCUMENT_BYTES) return readText(file, report);
  report({ file, line: 1 }, "the file is larger than 5 MB, and was left out", "split it, and import again");
  return undefined;
}

/** Front matter, YAML or TOML, and body. Nothing if the front matter was reported as unreadable. */
export function splitPost(file: string, text: string, report: Report): SplitFile | undefined {
  const complain = ({ line }: Position, cause: string, fix: string): void =>
    report({ file, line }, `${cause}; the file was left out`, `${fix}; then import again`);
  return splitFile(text, { error: complain, warning: complain });
}
