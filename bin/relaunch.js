import { fork } from "node:child_process";
import { constants } from "node:os";
import { fileURLToPath } from "node:url";

/** @type {NodeJS.Signals[]} */
const PASSED_ON = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT", "SIGUSR2"];

/**
 * Runs this command on another Node, and ends as that does.
 * @param {string} node
 * @returns {void}
 */
export function relaunch(node) {
  const script = fileURLToPath(new URL("relaunched.js", import.meta.url));
  const child = fork(script, process.argv.slice(2), { execPath: node });
  for (const signal of PASSED_ON) process.on(signal, () => child.kill(signal));
  child.on("error", (error) => {
    console.error(`error: ${node} does not run here: ${error.message}\n  fix: install Node 24`);
    process.exit(1);
  });
  child.on("exit", (code, signal) => {
    process.exitCode = signal ? 128 + constants.signals[signal] : (code ?? 1);
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  });
}
