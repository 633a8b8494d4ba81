import { CommanderError } from "commander";
import { DiagnosticsError, UserError } from "../common/errors.ts";
import { printable } from "../common/terminal.ts";
import { program } from "./usage/program.ts";
// These only declare commands. Each one's code loads when it runs: a build never pays for Fedify.
import "./usage/site.ts";
import "./usage/moving-in.ts";
import "./usage/publishing.ts";
import "./usage/moderation.ts";
import "./usage/records.ts";
import "./usage/operating.ts";

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = 1;
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof DiagnosticsError) console.error(error.message);
  else if (error instanceof UserError) {
    console.error(`error: ${printable(error.message)}\n  fix: ${printable(error.fix)}`);
  } else if (error instanceof Error && "syscall" in error) {
    console.error(
      `error: ${printable(error.message)}\n  fix: check that path, its permissions and the free space`,
    );
  } else throw error;
}
