import { readFileSync } from "node:fs";

/** Reads a sample payload, replacing each key of `swaps` with its value wherever it stands, in order. */
export function sample(name, swaps = {}) {
  let text = readFileSync(new URL(`../../fixtures/activities/${name}.json`, import.meta.url), "utf8");
  for (const [from, to] of Object.entries(swaps)) text = text.replaceAll(from, to);
  return JSON.parse(text);
}
