import { report } from "./program.ts";

report("status", "show how far each post has been delivered").action(async (options) =>
  (await import("../status.ts")).run(options),
);

report("followers", "list the followers").action(async (options) =>
  (await import("../followers.ts")).run(options),
);
