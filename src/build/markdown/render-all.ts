import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import type { Config } from "../../config/schema.ts";
import type { CodeHome } from "./code/textmate-files.ts";
import { startTokenizerThread } from "./code/tokenizer-thread.ts";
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

/** Enough for others to be rendered while some wait for their colours, and few enough trees to hold in memory. */
const IN_FLIGHT = 24;

const mayNeedColour = ({ input, colours }: RenderTask): boolean =>
  !colours && /(```|~~~) ?\w/.test(input.body);

/** Renders the documents that the cache lacks, in any order. */
export async function renderAll(
  tasks: readonly RenderTask[],
  config: Config,
  root: string,
  read?: CodeHome["read"],
): Promise<void> {
  const { withCode = [], others = [] } = Object.groupBy(tasks, (task) =>
    mayNeedColour(task) ? "withCode" : "others",
  );
  if (withCode.length >= WORTH_A_THREAD && availableParallelism() > 1) startTokenizerThread();
  // Only now, so that both threads load at once.
  const render = await (await import("./render.ts")).createRenderer(config, root, read);

  const inFlight = new Set<Promise<void>>();
  // Code first, so that it is coloured while the rest is rendered.
  for (const { input, lookups, colours, done } of [...withCode, ...others]) {
    const { promise: colouring, resolve } = Promise.withResolvers<void>();
    const ending = render(input, lookups, colours, resolve).then(
      async ({ colours: newColours, ...result }) => {
        await done(result, newColours);
        inFlight.delete(ending);
      },
    );
    inFlight.add(ending);
    // Until then it is the only one, since a plugin may keep state from its remark step for its rehype step.
    await Promise.race([colouring, ending]);
    // Lets in the colours that are ready.
    await setImmediate();
    if (inFlight.size >= IN_FLIGHT) await Promise.race(inFlight);
  }
  await Promise.all(inFlight);
}
