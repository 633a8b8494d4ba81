// Mastodon's lists: blocked_accounts.csv and blocked_domains.csv have one name a line, and a server
// admin's domain_blocks.csv has the columns #domain, #severity and more.
import { CsvError, parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import { decodeText } from "../../common/decode.ts";
import { type Diagnostic, reporterFor } from "../../common/diagnostic.ts";
import { DiagnosticsError, UserError } from "../../common/errors.ts";
import { shorten } from "../../common/text.ts";
import { parseTarget, type Target } from "../targets.ts";

export const MAX_LIST_BYTES = 2 * 1024 * 1024;

export type BlockList = { targets: Target[]; skipped: Diagnostic[] };

type Row = { line: number; cells: string[] };

const NAME_COLUMNS = ["domain", "account address"];
const HEADER_DELIMITER = /(?:^|[,;\t]) *"?#?severity"? *([,;\t])|([,;\t]) *"?#?severity"? *$/im;

/** These keep a server's followers, which a block here would not. */
const MILD_SEVERITIES = ["silence", "limit", "noop"];

function refuseLongList(file: string, bytes: number): void {
  if (bytes > MAX_LIST_BYTES)
    throw new UserError(`${file} is larger than 2 MB`, "split it into smaller lists");
}

function refusal(file: string, line: number, cause: string, fix: string): DiagnosticsError {
  return new DiagnosticsError([{ severity: "error", file, line, column: 1, cause, fix }]);
}

function rowsOf(file: string, text: string): Row[] {
  const [, after, before] = HEADER_DELIMITER.exec(text) ?? [];
  const rows: Row[] = [];
  let lastLine = 0;
  try {
    parse(text, {
      // No name holds any of the three, so only a list with comments needs the right one.
      delimiter: after ?? before ?? [",", ";", "\t"],
      relax_column_count: true,
      relax_quotes: true,
      on_record: (cells: string[], { lines }) => {
        rows.push({ line: lastLine + 1, cells: cells.map((cell) => cell.trim().replace(/^"(.*)"$/, "$1")) });
        lastLine = lines;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw refusal(
      file,
      lastLine + 1,
      `this is not CSV: ${error.message}`,
      "mend the line; nothing was blocked",
    );
  }
  return rows.filter(({ cells }) => cells.some(Boolean) && !/^sep=/i.test(cells[0] ?? ""));
}

/** The name, or why the row is left out and what to do about it. */
function targetOf(name: string, severity: string): Target | [string, string] {
  const shown = `"${shorten(name, 80)}"`;
  if (name.includes("*", 1)) return [`${shown} is partly hidden`, "block it by its full name"];
  const target = parseTarget(name.replace(/^'/, ""));
  if (!target) return [`${shown} is no account or domain`, "write it as name@example.com or example.com"];
  if (severity === "" || severity === "suspend") return target;
  return [
    `${shown} has the severity "${shorten(severity, 20)}", not "suspend"`,
    "block it by name if you mean to",
  ];
}

export function readBlockList(file: string, bytes: Uint8Array): BlockList {
  refuseLongList(file, bytes.length);
  const list: BlockList = { targets: [], skipped: [] };
  const { warning } = reporterFor(file, list.skipped);
  let columns: { name: number; severity: number } | undefined;
  for (const { line, cells } of rowsOf(file, decodeText(bytes).text)) {
    const words = cells.map((cell) =>
      cell
        .normalize("NFKC")
        .toLowerCase()
        .replace(/^#|\.$/g, ""),
    );
    const name = words.findIndex((word) => NAME_COLUMNS.includes(word));
    if (name >= 0 && (!columns || columns.name === name)) {
      if (words.includes("show boosts") || words.includes("hide notifications")) {
        throw refusal(file, line, "this lists follows or mutes", "choose blocked_accounts.csv instead");
      }
      columns = { name, severity: words.indexOf("severity") };
      continue;
    }
    const found = targetOf(
      (columns ? cells[columns.name] : cells.find(Boolean)) ?? "",
      (columns ? words[columns.severity] : words.find((word) => MILD_SEVERITIES.includes(word))) ?? "",
    );
    if (Array.isArray(found)) warning({ line, column: 1 }, `skipped: ${found[0]}`, found[1]);
    else list.targets.push(found);
  }
  const [first] = list.skipped;
  if (list.targets.length === 0 && first && !columns) {
    throw refusal(
      file,
      first.line,
      "no line names an account or a domain",
      "choose a CSV list from Mastodon",
    );
  }
  return list;
}

export function writeBlockList(blocks: readonly Target[]): string {
  const names = blocks.map(({ name }) => name.replace(/^@/, ""));
  return stringify(
    names.sort().map((name) => [name]),
    { escape_formulas: true },
  );
}
