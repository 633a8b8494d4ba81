import { report } from "./program.ts";

report("pull", "save what the server knows to data/snapshot.json, for the next build").action(
  async (options) => (await import("../pull.ts")).run(options),
);
