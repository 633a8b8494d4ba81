import type { Config } from "../../config/schema.ts";
import type { Job } from "../job.ts";
import type { Output } from "../output/output.ts";
import type { Entry } from "../site/entry.ts";

/** Adds Pagefind's files, under /pagefind/. */
export async function addSearchIndex(
  _entries: readonly Entry[],
  _config: Config,
  _output: Output,
  _job: Job,
): Promise<void> {}
