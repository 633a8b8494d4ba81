import { spawn } from "node:child_process";
import { once } from "node:events";
import { BIN, LOOPBACK_ONLY } from "./blog.ts";
import { databaseEnv } from "./postgres.ts";
import { waitFor } from "./wait.ts";

/** Runs the real `serve` in a child process, and resolves once it says that it is serving. */
export async function serve(t, root, args = ["--port", "0"], env = {}) {
  const child = spawn(process.execPath, ["--import", LOOPBACK_ONLY, BIN, "serve", "--root", root, ...args], {
    env: { ...process.env, HOST: "", PORT: "", ...databaseEnv(root), ...env },
  });
  const closed = once(child, "close");
  const server = {
    port: 0,
    pid: child.pid,
    stdout: "",
    /** Both streams, in the order of arrival. */
    log: "",
    logged: (pattern) =>
      waitFor(
        () => `${pattern} in the log:\n${server.log}`,
        () => {
          const match = pattern.exec(server.log);
          if (!match && child.exitCode !== null) throw new Error(`serve has ended:\n${server.log}`);
          return match;
        },
      ),
    /** Resolves to the exit code, which is null if the signal killed it. */
    stop: async (signal = "SIGTERM") => {
      child.kill(signal);
      return (await closed)[0];
    },
  };
  t.after(() => server.stop());
  child.stdout.setEncoding("utf8").on("data", (text) => {
    server.stdout += text;
    server.log += text;
  });
  child.stderr.setEncoding("utf8").on("data", (text) => {
    server.log += text;
  });
  server.port = Number((await server.logged(/^(?:Serving|Working .* at) http:\/\/\S+?:(\d+)\/.*\n/m))[1]);
  return server;
}
