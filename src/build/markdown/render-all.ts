import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import type { Config } from "../../config/schema.ts";
import { startTokenizerThread } from "../code/tokenizer-thread.ts";
import type { Lookups, RenderInput } from "./context.ts";
import type { RenderResult } from "./render.ts";

export type RenderTask = {
  input: RenderInput;
  lookups: Lookups;
  /** The `colours` of this file's last rendering under the same config, or "". */
  colours: string;
  /** `colours` is kept as it is for the next rendering, so that code which has not changed is not coloured again. */
  done(result: RenderResult, colours: string): Promise<void>;
};

/** With fewer documents to colour, a thread costs more to start than it saves. */
const WORTH_A_THREAD = 20;

const mayNeedColour = ({ input, colours }: RenderTask): boolean =>
  !colours && /(```|~~~) ?\w/.test(input.body);

/** Renders the documents that the cache lacks, in any order. */
export async function renderAll(tasks: readonly RenderTask[], config: Config, root: string): Promise<void> {
  const { withCode = [], others = [] } = Object.groupBy(tasks, (task) =>
    mayNeedColour(task) ? "withCode" : "others",
  );
  if (withCode.length >= WORTH_A_THREAD && availableParallelism() > 1) startTokenizerThread();
  // Only now, so that both threads load at once.
  const render = await (await import("./render.ts")).createRenderer(config, root);

  const endings: Promise<void>[] = [];
  // Code first, so that it is coloured while the rest is rendered.
  for (const { input, lookups, colours, done } of [...withCode, ...others]) {
    const finish = await render(input, lookups, colours);
    const ending = finish().then((finished) => done(finished.result, finished.colours));
    // A failure is thrown below.
    ending.catch(() => {});
    endings.push(ending);
    // Lets in the colours that are ready.
    await setImmediate();
  }
  await Promise.all(endings);
}
