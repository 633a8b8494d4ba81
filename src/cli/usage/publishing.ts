import { report } from "./program.ts";

report("plan", "show what would be sent to followers, and why").action(async (options) =>
  (await import("../plan.ts")).run(options),
);

report("publish [post]", "send what is ready, or announce one post on purpose")
  .option("--confirm", "also send what is held")
  .action(async (post, options) => (await import("../publish.ts")).run(post, options));

report("move [account]", "ask followers to follow another account instead")
  .option("--undo", "take back a move")
  .option("--confirm", "send it; without this, only check")
  .action(async (account, options) => (await import("../move.ts")).run(account, options));
