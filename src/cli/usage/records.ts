import { report } from "./program.ts";

report("pull", "save replies, counts and ids to data/snapshot.json, for the next build")
  .option("--remote", "ask the server at its address, even if data/ has a database")
  .action(async (options) => (await import("../pull.ts")).run(options));
