import { getCompileCacheDir } from "node:module";
import { dirname } from "node:path";
import { Worker } from "node:worker_threads";
import type { Setup, Tokenize } from "./tokenizer.ts";
import type { Answer, Question } from "./tokenizer-worker.ts";

/** Gives nothing if the thread could not do it. */
type Ask = (code: string, setup: Setup) => Promise<string | undefined>;

// It outlasts a build, with its compiled grammars, but keeps the process alive only while it has work.
let ask: Ask | undefined;

function startWorker(): Ask {
  // A thread does not inherit the compile cache, and starts far later without it.
  const cache = getCompileCacheDir();
  const worker = new Worker(new URL("./tokenizer-worker.ts", import.meta.url), {
    env: cache ? { NODE_COMPILE_CACHE: dirname(cache) } : {},
  });
  const waiting = new Map<number, (colouring?: string) => void>();
  const sent = new Set<string>();
  let lastId = 0;
  worker.on("message", ({ id, colouring }: Answer) => {
    waiting.get(id)?.(colouring);
    waiting.delete(id);
    if (waiting.size === 0) worker.unref();
  });
  // "exit" follows, and the work is then done on the main thread.
  worker.on("error", () => {});
  worker.on("exit", () => {
    ask = undefined;
    for (const answer of waiting.values()) answer();
  });
  worker.unref();
  return (code, setup) =>
    new Promise((answer) => {
      const { key } = setup;
      const id = ++lastId;
      worker.postMessage({ id, code, key, setup: sent.has(key) ? undefined : setup } satisfies Question);
      sent.add(key);
      waiting.set(id, answer);
      worker.ref();
    });
}

/** From now on, code is coloured beside the main thread. */
export function startTokenizerThread(): void {
  try {
    ask ??= startWorker();
  } catch {
    // Node's permission model can forbid threads, and they only save time.
  }
}

/** What fails on the other thread is tried on this one, which gives the error if there is one. */
export const tokenizeAnywhere: Tokenize = async (code, setup) =>
  (await ask?.(code, setup).catch(() => undefined)) ?? (await import("./tokenizer.ts")).tokenize(code, setup);
