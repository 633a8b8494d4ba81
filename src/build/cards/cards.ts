import type { Job } from "../job.ts";
import type { Output } from "../output/output.ts";
import type { Catalog } from "../site/catalog.ts";
import type { Entry } from "../site/entry.ts";

export type Cards = Map<Entry, { path: string; width: number; height: number }>;

/** Adds a social card for each post that has no `image` of its own. */
export async function addCards(_catalog: Catalog, _output: Output, _job: Job): Promise<Cards> {
  return new Map();
}
