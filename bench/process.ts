// Times a whole process. Memory and CPU time come from /proc, so only Linux reports them.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export type Sample = { milliseconds: number; peakMegabytes?: number; cpuMilliseconds?: number };

const HAS_PROC = process.platform === "linux";
const SAMPLING_MS = 25;
const TICK_MS = 10;

/** A process may end at any moment. */
function unlessGone<Value>(read: () => Value[]): Value[] {
  try {
    return read();
  } catch {
    return [];
  }
}

function treeOf(pid: string): string[] {
  const children = unlessGone(() => readdirSync(`/proc/${pid}/task`)).flatMap((thread) =>
    unlessGone(() => readFileSync(`/proc/${pid}/task/${thread}/children`, "latin1").match(/\d+/g) ?? []),
  );
  return [pid, ...children.flatMap(treeOf)];
}

/** What a process and all below it hold now, or the most that one of them ever held if that is more. */
export function megabytesOfTree(pid: number | undefined): number | undefined {
  if (!HAS_PROC) return undefined;
  const statuses = treeOf(String(pid)).flatMap((one) =>
    unlessGone(() => [readFileSync(`/proc/${one}/status`, "latin1")]),
  );
  const kilobytes = (field: RegExp): number[] => statuses.map((text) => Number(field.exec(text)?.[1] ?? 0));
  const together = kilobytes(/VmRSS:\s*(\d+)/).reduce((a, b) => a + b, 0);
  return Math.max(together, ...kilobytes(/VmHWM:\s*(\d+)/)) / 1024;
}

/** User and system time of all our descendants that have ended. */
function cpuOfChildren(): number {
  const fields = HAS_PROC ? readFileSync("/proc/self/stat", "latin1").split(") ").at(-1)?.split(" ") : [];
  return (Number(fields?.[13]) + Number(fields?.[14])) * TICK_MS;
}

export async function timeProcess([program = "", ...args]: readonly string[], cwd: string): Promise<Sample> {
  // To a file, so that no tool waits for us to read its warnings.
  const logFile = join(cwd, "..", "last-run.log");
  const log = openSync(logFile, "w");
  const env = { ...process.env, ASTRO_TELEMETRY_DISABLED: "1", ASTRO_DISABLE_UPDATE_CHECK: "true" };
  const [cpuBefore, start] = [cpuOfChildren(), performance.now()];
  const child = spawn(program, args, { cwd, env, stdio: ["ignore", log, log] });
  let peakMegabytes = 0;
  const sampler = setInterval(() => {
    peakMegabytes = Math.max(peakMegabytes, megabytesOfTree(child.pid) ?? 0);
  }, SAMPLING_MS);
  const [code] = await once(child, "exit").finally(() => {
    clearInterval(sampler);
    closeSync(log);
  });
  const milliseconds = performance.now() - start;
  if (code !== 0) {
    throw new Error(`${[program, ...args].join(" ")} failed:\n${readFileSync(logFile, "utf8").slice(-3000)}`);
  }
  if (!HAS_PROC) return { milliseconds };
  return { milliseconds, peakMegabytes, cpuMilliseconds: cpuOfChildren() - cpuBefore };
}
