import { report } from "./program.ts";

report("doctor", "check the live blog as other servers see it, and say how to mend it")
  .option("--remote", "check from outside only, even if there is a database here")
  .action(async (options) => (await import("../doctor.ts")).run(options));
