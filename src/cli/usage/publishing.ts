import { report } from "./program.ts";

report("plan", "show what would be sent to followers, and why").action(async (options) =>
  (await import("../plan.ts")).run(options),
);

report("publish [post]", "send what is ready, or announce one post on purpose")
  .option("--confirm", "also send what is held")
  .action(async (post, options) => (await import("../publish.ts")).run(post, options));
