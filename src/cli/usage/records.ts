import { report } from "./program.ts";

report("pull", "save replies, counts and ids to data/snapshot.json, for the next build")
  .option("--remote", "ask the server at its address, even if data/ has a database")
  .action(async (options) => (await import("../pull.ts")).run(options));

report("backup <file>", "write the whole database to a new file, while the server runs or not").action(
  async (file, options) => (await import("../backup.ts")).run(file, options),
);

report("restore <file>", "read a backup into an empty database, SQLite or PostgreSQL").action(
  async (file, options) => (await import("../restore.ts")).run(file, options),
);
