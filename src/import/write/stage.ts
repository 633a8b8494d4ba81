import { mkdtempSync, rmSync } from "node:fs";
import { constants, tmpdir } from "node:os";
import { join } from "node:path";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** Lends a temporary folder. A signal is handled between steps, so it never cuts a commit short. */
export async function withStage<Result>(work: (stage: string) => Promise<Result>): Promise<Result> {
  const stage = mkdtempSync(join(tmpdir(), "postrider-import-"));
  const remove = (): void => rmSync(stage, { recursive: true, force: true });
  function stop(signal: (typeof SIGNALS)[number]): void {
    remove();
    process.exit(128 + constants.signals[signal]);
  }
  for (const signal of SIGNALS) process.once(signal, stop);
  try {
    return await work(stage);
  } finally {
    remove();
    for (const signal of SIGNALS) process.off(signal, stop);
  }
}
