import { registerHooks } from "node:module";
import { relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { type Diagnostic, FILE_START } from "../common/diagnostic.ts";
import { DiagnosticsError, messageOf } from "../common/errors.ts";

let hooked = false;

/** Lets a blog import "postrider" without a package.json, and always gives it the running version. */
function resolveOurselves(): void {
  if (hooked) return;
  hooked = true;
  registerHooks({
    resolve: (specifier, context, next) =>
      next(
        specifier,
        /^postrider(\/|$)/.test(specifier) ? { ...context, parentURL: import.meta.url } : context,
      ),
  });
}

/** Imports a file of the user's, and turns a failure into a diagnostic at the line that caused it. */
export async function importUserModule(root: string, url: URL): Promise<Record<string, unknown>> {
  resolveOurselves();
  try {
    return await import(url.href);
  } catch (error) {
    throw new DiagnosticsError([diagnoseUserCode(root, fileURLToPath(url), error)]);
  }
}

/** Blames the first frame of the stack that lies in the user's own code, else the start of `file`. */
export function diagnoseUserCode(root: string, file: string, error: unknown): Diagnostic {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  const ours = new URL("../", import.meta.url).href;
  const frame = [...stack.matchAll(/(file:\/\/\S+?)(?:\?\S*?)?:(\d+)(?::(\d+))?/g)].find(
    ([, url = ""]) =>
      url.startsWith(pathToFileURL(root).href) && !url.startsWith(ours) && !url.includes("/node_modules/"),
  );
  return {
    severity: "error",
    file: relative(root, frame?.[1] ? fileURLToPath(frame[1]) : file),
    ...(frame ? { line: Number(frame[2]), column: Number(frame[3] ?? 1) } : FILE_START),
    cause: messageOf(error),
    fix: "correct the code, or install the package that it imports",
  };
}
