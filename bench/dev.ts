import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { megabytesOfTree, type Sample } from "./process.ts";
import type { Site } from "./site.ts";
import { POSTRIDER } from "./tools.ts";

const PATIENCE_MS = 120_000;
const POLLING_MS = 2;
/** For what `dev` still does after it has answered, which would slow whatever is measured next. */
const REST_MS = 500;

export type Preview = { timeSave(): Promise<Sample> } & AsyncDisposable;

export async function startPreview(site: Site): Promise<Preview> {
  const child = spawn(process.execPath, [POSTRIDER, "dev", "--port", "0"], { cwd: site.root });
  const closed = once(child, "close");
  let log = "";
  child.stdout.on("data", (text) => {
    log += text;
  });
  child.stderr.resume();

  async function until(what: string, isSo: () => boolean | Promise<boolean>): Promise<void> {
    const deadline = performance.now() + PATIENCE_MS;
    while (!(await isSo())) {
      if (child.exitCode !== null || performance.now() > deadline) {
        child.kill();
        throw new Error(`dev never ${what}:\n${log}`);
      }
      await sleep(POLLING_MS);
    }
  }

  await until("built the site", () => /^Built /m.test(log) && log.includes("http://"));
  const origin = /http:\/\/[^/]+/.exec(log)?.[0];
  await sleep(REST_MS);
  return {
    async timeSave(): Promise<Sample> {
      const start = performance.now();
      const { url, mark } = site.edit("prose");
      await until(`served the edit of ${url}`, async () =>
        (await (await fetch(origin + url)).text()).includes(mark),
      );
      const milliseconds = performance.now() - start;
      const peakMegabytes = megabytesOfTree(child.pid);
      await sleep(REST_MS);
      return { milliseconds, peakMegabytes };
    },
    async [Symbol.asyncDispose](): Promise<void> {
      child.kill();
      await closed;
    },
  };
}
