import { resolve } from "node:path";
import type { Diagnostic, Position } from "../../common/diagnostic.ts";
import { FILE_START, reporterFor } from "../../common/diagnostic.ts";
import { messageOf } from "../../common/errors.ts";
import { shortHash } from "../../common/hash.ts";
import { onDemand } from "../../common/on-demand.ts";
import { configFileIn, positionOfSetting } from "../../config/load.ts";
import type { Config } from "../../config/schema.ts";
import type { BuildRun } from "../run.ts";
import { decodeFile } from "./decode-file.ts";

// The files that the config names in `data`, read as people save them.

const yaml = onDemand<typeof import("yaml")>("yaml");
const toml = onDemand<typeof import("smol-toml")>("smol-toml");
const json5 = onDemand<typeof import("json5")>("json5");
const csv = onDemand<typeof import("csv-parse/sync")>("csv-parse/sync");

const MAX_BYTES = 20 * 1024 * 1024;
const MAX_YAML_ALIASES = 1000;

/** As JSON it is its hash, which is all that the cache of a post needs to keep. */
export type DataFile = { value: unknown; toJSON(): string };

type Row = { record: string[]; info: { lines: number } };

/** Spreadsheets choose the delimiter by their locale, and some say so in a line on top. */
function recordsOf(text: string): Row[] {
  const [hint = "", named] = /^sep=(.)\n/i.exec(text) ?? [];
  const lines = text
    .slice(hint.length, 20_000)
    .replace(/"[^"]*"/g, "")
    .split("\n", 20);
  const linesWith = (sign: string): number => lines.filter((line) => line.includes(sign)).length;
  const [likeliest = ","] = ["\t", ";", ","].sort((a, b) => linesWith(b) - linesWith(a));
  const rows = csv().parse(text.replace(hint, hint && "\n"), {
    delimiter: named ?? likeliest,
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
    info: true,
  }) as unknown as Row[];
  return rows.filter(({ record }) => record.some(Boolean));
}

/** Rows by the names in the first. Lone cells above a wider table are its title. */
function rowsOf(text: string): Record<string, string>[] {
  const all = recordsOf(text);
  const isWide = ({ record }: Row): boolean => record.filter(Boolean).length > 1;
  const start = all.filter(isWide).length > all.length / 2 ? all.findIndex(isWide) : 0;
  const names = all[start]?.record ?? [];
  return all.slice(start + 1).map(({ record, info }) => {
    if (record.slice(names.length).some(Boolean))
      throw Object.assign(new Error("the row has more cells than the first has names"), { line: info.lines });
    return Object.fromEntries(names.flatMap((name, index) => (name ? [[name, record[index] ?? ""]] : [])));
  });
}

function parse(file: string, text: string): unknown {
  if (/\.[ct]sv$/i.test(file)) return rowsOf(text);
  if (/\.toml$/i.test(file)) return toml().parse(text);
  // JSON5 also takes the comments and trailing commas that people leave.
  return /\.json$/i.test(file)
    ? json5().parse(text)
    : yaml().parse(text, { maxAliasCount: MAX_YAML_ALIASES, merge: true, logLevel: "error" });
}

/** Each parser has its own name for the line. */
function positionOf(error: unknown): Position {
  const { line, lines, lineNumber, linePos } = Object(error);
  return { line: Number(linePos?.[0]?.line ?? lineNumber ?? line ?? lines ?? 1), column: 1 };
}

export function readData(
  { data }: Config,
  { folders, sources }: BuildRun,
  diagnostics: Diagnostic[],
): Map<string, DataFile> {
  const files = new Map<string, DataFile>();
  for (const [name, file] of Object.entries(data)) {
    const [path, report] = [resolve(folders.root, file), reporterFor(file, diagnostics)];
    const stats = sources.stat(path);
    if (!stats?.isFile()) {
      reporterFor(configFileIn(folders.root) ?? "", diagnostics).error(
        positionOfSetting(folders.root, ["data", name]),
        `the data file "${file}" does not exist`,
        "give its path from the blog's folder",
      );
    } else if (stats.size > MAX_BYTES)
      report.error(FILE_START, "the data file is larger than 20 MB", "split it");
    else {
      const text = decodeFile(sources.read(path), report).normalize("NFC");
      try {
        // Through JSON, so that a date is text in every format.
        const json = JSON.stringify(parse(file, text) ?? null);
        files.set(name, { value: JSON.parse(json), toJSON: () => shortHash(json) });
      } catch (error) {
        report.error(
          positionOf(error),
          `the data cannot be read: ${messageOf(error).split("\n")[0]}`,
          "correct this line; a value that holds a colon, a comma or a quote needs quotes round it",
        );
      }
    }
  }
  return files;
}
