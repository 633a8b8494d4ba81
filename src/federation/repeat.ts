import { messageOf } from "../common/errors.ts";
import { log } from "./logging.ts";
import { giveWay } from "./turns.ts";

export type Repeating = {
  /** Runs the task soon instead of at its usual time. */
  wake(): void;
  /** Waits for a run that is under way. */
  stop(): Promise<void>;
};

/** Runs a task now and then again after each pause, never twice at once. A failure is logged once. */
export function repeat(name: string, pause: number, task: () => Promise<void>): Repeating {
  let stopped = false;
  let alarm = Promise.withResolvers<void>();

  async function loop(): Promise<void> {
    let lastFailure: string | undefined;
    while (!stopped) {
      alarm = Promise.withResolvers();
      try {
        await task();
        lastFailure = undefined;
      } catch (error) {
        if (messageOf(error) !== lastFailure)
          log.error("{name} failed, and goes on: {error}", { name, error });
        lastFailure = messageOf(error);
      }
      const timer = setTimeout(alarm.resolve, pause);
      await alarm.promise;
      clearTimeout(timer);
      await giveWay();
    }
  }

  const finished = loop();
  return {
    wake: () => alarm.resolve(),
    stop: () => {
      stopped = true;
      alarm.resolve();
      return finished;
    },
  };
}
