import { join } from "node:path";
import { type Diagnostic, FILE_START } from "../common/diagnostic.ts";
import { DiagnosticsError, messageOf, UserError } from "../common/errors.ts";
import { diagnoseUserCode } from "../config/import-user-module.ts";
import { configFileIn } from "../config/load.ts";

/** Whatever stopped a build, in a form that the page can show. */
export function diagnosticsOfFailure(root: string, error: unknown): Diagnostic[] {
  if (error instanceof DiagnosticsError) return [...error.diagnostics];
  const file = configFileIn(root) ?? "content";
  const general = { severity: "error", file, ...FILE_START, cause: messageOf(error) } as const;
  if (error instanceof UserError) return [{ ...general, fix: error.fix }];
  if (error instanceof Error && "syscall" in error) {
    return [{ ...general, fix: "check that path and its permissions" }];
  }
  return [diagnoseUserCode(root, join(root, file), error)];
}
