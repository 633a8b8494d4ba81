import { join, relative } from "node:path";
import { type Diagnostic, FILE_START } from "../common/diagnostic.ts";
import { DiagnosticsError, messageOf, UserError } from "../common/errors.ts";
import { diagnoseUserCode } from "../config/import-user-module.ts";
import { configFileIn } from "../config/load.ts";

/** Whatever stopped a build, as problems with a place. */
export function diagnosticsOfFailure(root: string, error: unknown): Diagnostic[] {
  if (error instanceof DiagnosticsError) return [...error.diagnostics];
  const file = configFileIn(root) ?? "content";
  const general = { severity: "error", file, ...FILE_START, cause: messageOf(error) } as const;
  if (error instanceof UserError) return [{ ...general, fix: error.fix }];
  if (error instanceof Error && "syscall" in error) {
    const path = "path" in error ? relative(root, String(error.path)) : "dist";
    return [{ ...general, file: path, fix: "check that path, its permissions and the free space" }];
  }
  return [diagnoseUserCode(root, join(root, file), error)];
}
