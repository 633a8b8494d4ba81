import { spawn } from "node:child_process";
import { once } from "node:events";
import { BIN } from "../support/blog.ts";
import { waitFor } from "../support/wait.ts";

/** Runs the real `dev` on a free port until the test ends. */
export async function dev(t, blog) {
  const child = spawn(process.execPath, [BIN, "dev", "--port", "0", "--root", blog.root]);
  const closed = once(child, "close");
  let log = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (log += text));
  const stop = async () => {
    child.kill();
    return (await closed)[0];
  };
  t.after(stop);
  const [origin, port] = await waitFor(
    () => `an address in: ${log}`,
    () => /http:\/\/127\.0\.0\.1:(\d+)/.exec(log),
  );
  const shows = (path, text) =>
    waitFor(
      () => `"${text}" at ${path}:\n${log}`,
      async () => (await (await fetch(origin + path)).text()).includes(text),
    );
  const logged = (text) =>
    waitFor(
      () => `"${text}" in: ${log}`,
      () => log.includes(text),
    );
  return { origin, port: Number(port), shows, logged, stop };
}
