// One build for `serve --watch`. It prints what `build` prints, and tells the server what to watch.
import { enableCompileCache } from "node:module";
import type { BuildMessage } from "./rebuild.ts";

enableCompileCache();
const { runWatchedBuild } = await import("./run-build.ts");
await runWatchedBuild(
  process.argv[2] ?? ".",
  (message: BuildMessage) => process.connected && process.send?.(message),
);
