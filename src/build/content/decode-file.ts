import { decodeText } from "../../common/decode.ts";
import { positionAt, type Reporter } from "../../common/diagnostic.ts";

/** The text of a file in `content/`, with a warning if its encoding had to be guessed. */
export function decodeFile(bytes: Uint8Array, report: Reporter): string {
  const { text, guessed } = decodeText(bytes);
  if (guessed) {
    const at = positionAt(text, text.search(/\P{ASCII}/u));
    report.warning(at, "the file is not UTF-8, and was read as Windows-1252", "save it as UTF-8");
  }
  return text;
}
