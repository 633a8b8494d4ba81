import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as v from "valibot";
import { type Diagnostic, FILE_START, type Position, positionAt, reporterFor } from "../common/diagnostic.ts";
import { DiagnosticsError, UserError } from "../common/errors.ts";
import { suggest } from "../common/suggest.ts";
import { importUserModule, onUserImport } from "./import-user-module.ts";
import { type Config, configSchema } from "./schema.ts";

export const CONFIG_FILES = ["postrider.config.ts", "postrider.config.js", "postrider.config.mjs"];

/** The name of the blog's config file, if it has one. */
export function configFileIn(root: string): string | undefined {
  return CONFIG_FILES.find((name) => existsSync(join(root, name)));
}

/** Gives a list that fills with the blog's own files as the config imports them. */
export function recordImports(): string[] {
  const files: string[] = [];
  onUserImport((url) => url.href.includes("/node_modules/") || files.push(fileURLToPath(url)));
  return files;
}

/** Reads and checks the config in the blog's folder. With no file, the defaults apply. */
export async function loadConfig(root: string): Promise<Config> {
  if (!statSync(root, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UserError(`the folder ${root} does not exist`, "give --root the blog's folder");
  }
  const file = configFileIn(root);
  if (!file) return v.parse(configSchema, {});

  const { default: written } = await importUserModule(root, join(root, file));
  const result = v.safeParse(configSchema, written);
  if (result.success) return result.output;

  const diagnostics: Diagnostic[] = [];
  const report = reporterFor(file, diagnostics);
  for (const issue of result.issues) {
    const keys = issue.path?.map((step) => String(step.key)) ?? [];
    report.error(positionOfSetting(root, keys), ...explain(issue, keys));
  }
  throw new DiagnosticsError(diagnostics);
}

/** Where a setting seems to stand. The config is code, so this is a search and not a parse. */
export function positionOfSetting(root: string, keys: readonly string[]): Position {
  const file = configFileIn(root);
  if (!file) return FILE_START;
  const source = readFileSync(join(root, file), "utf8");
  let offset = 0;
  for (const key of keys) {
    const found = source.slice(offset).search(new RegExp(`\\b${RegExp.escape(key)}["']?\\s*:`));
    if (found >= 0) offset += found;
  }
  return positionAt(source, offset);
}

function explain(issue: v.BaseIssue<unknown>, keys: readonly string[]): [cause: string, fix: string] {
  const name = keys.join(".");
  if (!name) return ["the config exports no settings", 'write: export default { title: "…" };'];
  if (issue.expected === "never") {
    const meant = suggest(keys.at(-1) ?? "", settingsAt(keys.slice(0, -1)));
    return [`"${name}" is not a setting`, meant ? `did you mean "${meant}"?` : "remove it"];
  }
  if (issue.input === undefined) return [`"${name}" is missing`, "add it"];
  const rule = issue.type === "strict_object" ? "must be an object in { }" : issue.message;
  return [`"${name}" cannot be ${issue.received}`, `it ${rule}`];
}

type SchemaNode = {
  type: string;
  wrapped?: SchemaNode;
  item?: SchemaNode;
  value?: SchemaNode;
  entries?: Record<string, SchemaNode>;
};

function settingsAt(keys: readonly string[]): string[] {
  let schema: SchemaNode | undefined = configSchema;
  for (const key of keys) {
    const next: SchemaNode | undefined = schema?.entries?.[key] ?? schema?.item ?? schema?.value;
    schema = next?.wrapped ?? next;
  }
  return Object.keys(schema?.entries ?? {});
}
