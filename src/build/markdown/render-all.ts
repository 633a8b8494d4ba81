import type { Config } from "../../config/schema.ts";
import type { Lookups, RenderInput } from "./context.ts";
import { createRenderer, type RenderResult } from "./render.ts";

export type RenderTask = {
  input: RenderInput;
  lookups: Lookups;
  /** The `colours` of this file's last rendering under the same config, or "". */
  colours: string;
  /** `colours` is kept as it is for the next rendering, so that code which has not changed is not coloured again. */
  done(result: RenderResult, colours: string): Promise<void>;
};

/** Renders the documents that the cache lacks, in any order. */
export async function renderAll(tasks: readonly RenderTask[], config: Config, root: string): Promise<void> {
  const render = await createRenderer(config, root);
  for (const { input, lookups, done } of tasks) await done(await render(input, lookups), "");
}
