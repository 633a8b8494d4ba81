import { statSync } from "node:fs";
import { join } from "node:path";
import JSON5 from "json5";
import { parse as parseToml, TomlError } from "smol-toml";
import { parse as parseYaml, YAMLParseError } from "yaml";
import { MAX_DOCUMENT_BYTES } from "../../build/content/document.ts";
import { quoteSentences } from "../../build/content/loose-yaml.ts";
import type { SourceFile } from "../../build/content/scan.ts";
import { messageOf, UserError } from "../../common/errors.ts";
import type { Report } from "../model.ts";
import { readPost, readText } from "../source-text.ts";
import { isTable, type Table } from "./fields.ts";

/** The first of these names that is a file in the folder, as an absolute path. */
export function firstFile(folder: string, names: readonly string[]): string | undefined {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return undefined;
  return names
    .map((name) => join(folder, name))
    .find((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
}

function parse(file: string, text: string): unknown {
  if (/\.toml$/i.test(file)) return parseToml(text);
  if (/\.json$/i.test(file)) return JSON5.parse(text);
  // Old engines let a key stand twice.
  return parseYaml(quoteSentences(text), { uniqueKeys: false, merge: true, logLevel: "error" });
}

function lineOf(error: unknown): number {
  if (error instanceof TomlError) return error.line;
  if (error instanceof YAMLParseError) return error.linePos?.[0].line ?? 1;
  return Object(error).lineNumber ?? 1;
}

/** The files of a data folder by name, each read when it is first asked for. One that cannot be read has no value. */
export function dataFiles(files: readonly SourceFile[], report: Report): Table {
  const data: Table = {};
  for (const { name, absolute } of files.filter(({ name }) => /^[^/]+\.(ya?ml|json|toml)$/.test(name))) {
    let value: unknown;
    const get = (): unknown => {
      try {
        value ??= JSON.parse(JSON.stringify(parse(name, readPost(absolute, report) ?? "")));
      } catch (error) {
        report(
          { file: absolute, line: lineOf(error) },
          "the data cannot be read",
          "correct it, and import again",
        );
      }
      return value;
    };
    Object.defineProperty(data, name.replace(/\.\w+$/, ""), { get, configurable: true });
  }
  return data;
}

/** YAML, TOML or JSON, by its ending. It throws if the file cannot be read, since every URL may depend on it. */
export function readSettingsFile(file: string, report: Report): Table {
  const fix = "correct it, and import again";
  if (statSync(file).size > MAX_DOCUMENT_BYTES) throw new UserError(`${file} is larger than 5 MB`, fix);
  let settings: unknown;
  try {
    settings = parse(file, readText(file, report)) ?? {};
    // An alias inside its own anchor makes a loop, which nothing later could store.
    JSON.stringify(settings);
  } catch (error) {
    const reason = messageOf(error).replace(/:?\n.*/s, "");
    throw new UserError(`${file}:${lineOf(error)}: the settings cannot be read: ${reason}`, fix);
  }
  if (!isTable(settings)) throw new UserError(`${file}:1: the settings are not a list of keys`, fix);
  return settings;
}
