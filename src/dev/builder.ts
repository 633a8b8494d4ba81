import { fork } from "node:child_process";
import type { Dependency } from "../build/watch/dependencies.ts";
import { UserError } from "../common/errors.ts";
import type { BuilderMessage, Call, Calls } from "./protocol.ts";

export type Builder = Calls & { isAlive(): boolean; stop(): void };

/** Starts a builder process. Code of the blog's that crashes or never returns takes only that with it. */
export function startBuilder(root: string, onDependency: (dependency: Dependency) => void): Builder {
  const child = fork(new URL("builder-process.ts", import.meta.url), [root], { serialization: "advanced" });
  const waiting = new Map<number, PromiseWithResolvers<unknown>>();
  let lastId = 0;
  let ended: Error | undefined;

  function end(reason: string): void {
    ended ??= new UserError(
      `the build stopped: ${reason}`,
      "see the terminal, look in the config, theme and plugins for the cause, and save any file",
    );
    for (const { reject } of waiting.values()) reject(ended);
    waiting.clear();
  }

  child.on("error", (error) => end(error.message));
  child.on("exit", (code, signal) => end(`its process ended with ${signal ?? `code ${code}`}`));
  child.on("message", (message: BuilderMessage) => {
    if ("file" in message) return onDependency(message);
    const call = waiting.get(message.id);
    waiting.delete(message.id);
    if (message.error === undefined) call?.resolve(message.result);
    else call?.reject(new Error(message.error));
  });

  function caller<Method extends keyof Calls>(method: Method): Calls[Method] {
    const call = (...args: unknown[]): Promise<unknown> => {
      if (ended) return Promise.reject(ended);
      const answer = Promise.withResolvers<unknown>();
      waiting.set(++lastId, answer);
      child.send({ id: lastId, method, args } satisfies Call);
      return answer.promise;
    };
    return call as Calls[Method];
  }

  return {
    build: caller("build"),
    find: caller("find"),
    mastodon: caller("mastodon"),
    isAlive: () => !ended,
    stop(): void {
      end("it was replaced");
      child.kill("SIGKILL");
    },
  };
}
