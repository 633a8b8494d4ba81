import { parentPort } from "node:worker_threads";
import { type Setup, tokenize } from "./tokenizer.ts";

/** A setup may hold whole grammars, so it is sent only with the first question that needs it. */
export type Question = { id: number; code: string; key: string; setup?: Setup };
export type Answer = { id: number; colouring?: string };

const setups = new Map<string, Setup>();

parentPort?.on("message", async ({ id, code, key, setup = setups.get(key) }: Question) => {
  if (setup) setups.set(key, setup);
  const colouring = setup && (await tokenize(code, setup).catch(() => undefined));
  parentPort?.postMessage({ id, colouring } satisfies Answer);
});
