import { Option } from "commander";
import { command, port, report } from "./program.ts";

report("build", "write the site to dist/")
  .option("--drafts", "include drafts and future posts, and write to preview/")
  .option("--strict", "fail on warnings too")
  .option("--verbose", "list every file that was left out and why, and every warning")
  .option("--profile", "print the time that each phase took")
  .option("--no-cache", "render everything anew")
  .action(async (options) => (await import("../build.ts")).run(options));

command("dev", "preview the blog with drafts, and reload the browser on each change")
  .option("--port <number>", "the port (default: PORT, else 3000)", port)
  .option("--host <address>", "the address to listen on (default: 127.0.0.1)")
  .action(async (options) => (await import("../dev.ts")).run(options));

command("init <dir>", "start a blog in a folder").action(async (directory, options) =>
  (await import("../init.ts")).run(directory, options),
);

command("new <title...>", "start a post, as a draft").action(async (words, options) =>
  (await import("../new.ts")).run(words, options),
);

report("check", "find broken links, images and markup")
  .option("--external", "also ask other sites whether the links to them are alive")
  .option("--strict", "fail on warnings too")
  .action(async (options) => (await import("../check.ts")).run(options));

command("serve", "serve dist/ and federate")
  .option("--port <number>", "the port (default: PORT, else 3000)", port)
  .option("--host <address>", "the address to listen on (default: HOST, else 127.0.0.1)")
  .option("--watch", "also build: at the start, on change, and when a scheduled post falls due")
  .option(
    "--new-account",
    "make a new key although an earlier account is known; its followers are left behind",
  )
  .addOption(
    new Option("--role <role>", "on PostgreSQL: only answer requests, or only publish and deliver").choices([
      "web",
      "worker",
    ]),
  )
  .action(async (options) => (await import("../serve.ts")).run(options));
