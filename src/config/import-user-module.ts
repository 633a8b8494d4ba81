import { isUtf8 } from "node:buffer";
import { spawnSync } from "node:child_process";
import { realpathSync } from "node:fs";
import { type ModuleHooks, registerHooks } from "node:module";
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { decodeText } from "../common/decode.ts";
import { type Diagnostic, FILE_START } from "../common/diagnostic.ts";
import { DiagnosticsError, messageOf } from "../common/errors.ts";

const OUR_SOURCE = fileURLToPath(new URL("../", import.meta.url));

let hooks: ModuleHooks | undefined;
let tellOfImport: ((url: URL) => void) | undefined;
const userModules = new Set<string>();

/** Tells of each file that the blog's code imports, and that those import. */
export function onUserImport(tell: (url: URL) => void): void {
  tellOfImport = tell;
}

function noteImport(url: string): void {
  if (!url.startsWith("file:")) return;
  userModules.add(url);
  tellOfImport?.(new URL(url));
}

/** Makes a blog's code run whatever its package.json says, and with none. */
function hookImports(): void {
  hooks ??= registerHooks({
    resolve(specifier, context, next) {
      // "postrider" is always the running version, installed in the blog or not.
      const isOurs = /^postrider(\/|$)/.test(specifier);
      const isTheirs = !isOurs && userModules.has(context.parentURL ?? "");
      // Before it resolves, so that a missing file is noticed when it appears.
      if (isTheirs && specifier.startsWith(".")) noteImport(new URL(specifier, context.parentURL).href);
      const found = next(specifier, isOurs ? { ...context, parentURL: import.meta.url } : context);
      if (isTheirs) noteImport(found.url);
      return /\.ts(\?|$)/.test(found.url) ? { ...found, format: "module-typescript" } : found;
    },
    load(url, context, next) {
      const loaded = next(url, context);
      const { source } = loaded;
      // Node reads only UTF-8, and PowerShell and old editors save other things.
      const isOtherText = source instanceof Uint8Array && /\.m?[jt]s(\?|$)/.test(url) && !isUtf8(source);
      return isOtherText ? { ...loaded, source: decodeText(source).text } : loaded;
    },
  });
}

/** For when none of the blog's code will run again: the hooks slow down every import of ours. */
export function releaseImports(): void {
  hooks?.deregister();
  hooks = undefined;
}

/** Imports a file of the user's, and turns a failure into a diagnostic at the line that caused it. */
export async function importUserModule(root: string, file: string): Promise<Record<string, unknown>> {
  hookImports();
  try {
    for (const name of [file, realpathSync(file)]) noteImport(pathToFileURL(name).href);
    return await import(pathToFileURL(file).href);
  } catch (error) {
    throw new DiagnosticsError([diagnoseUserCode(root, file, error)]);
  }
}

/** The first place in a stack trace that lies in the blog's own code. */
function placeIn(trace: string, root: string): Pick<Diagnostic, "file" | "line" | "column"> | undefined {
  const realRoot = join(realpathSync(root), "/");
  for (const [, name = "", line, column] of trace.matchAll(
    /(file:\/\/\S+?|^\/.+?)(?:\?\S*?)?:(\d+)(?::(\d+))?/gm,
  )) {
    const file = name.startsWith("file:") ? fileURLToPath(name) : name;
    if (file.startsWith(realRoot) && !file.startsWith(OUR_SOURCE) && !file.includes("node_modules")) {
      return { file: relative(realRoot, file), line: Number(line), column: Number(column ?? 1) };
    }
  }
  return undefined;
}

/** Blames the user's own code if the stack shows it, else the start of `file`. */
export function diagnoseUserCode(root: string, file: string, error: unknown): Diagnostic {
  // The stack of a JavaScript module's syntax error has no place, but Node's own check prints one.
  const checked = (): string => spawnSync(process.execPath, ["--check", file], { encoding: "utf8" }).stderr;
  const place =
    placeIn(error instanceof Error ? (error.stack ?? "") : "", root) ??
    (error instanceof SyntaxError ? placeIn(checked(), root) : undefined);
  return {
    severity: "error",
    ...(place ?? { file: relative(root, file), ...FILE_START }),
    cause: messageOf(error),
    fix: "correct the code, or install the package that it imports",
  };
}
