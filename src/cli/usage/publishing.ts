import { report } from "./program.ts";

report("plan", "show what would be sent to followers, and why").action(async (options) =>
  (await import("../plan.ts")).run(options),
);

report("publish [post...]", "send what is ready, or announce one post on purpose")
  .option("--confirm", "also send what is held: all of it, or of the posts named")
  .option("--quietly", "record held edits and new posts without sending them: all, or those named")
  .action(async (posts, options) => (await import("../publish.ts")).run(posts, options));

report("move [account]", "ask followers to follow another account instead")
  .option("--undo", "take back a move")
  .option("--confirm", "send it; without this, only check")
  .action(async (account, options) => (await import("../move.ts")).run(account, options));
