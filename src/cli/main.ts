import { Command, CommanderError, InvalidArgumentError } from "commander";
import { DiagnosticsError, UserError } from "../common/errors.ts";
import { printable } from "../common/terminal.ts";

function port(value: string): number {
  if (!/^\d+$/.test(value) || Number(value) > 65535) throw new InvalidArgumentError("Give 0 to 65535.");
  return Number(value);
}

const program = new Command("postrider")
  .description("Turns markdown into a static blog that Mastodon users can follow.")
  .exitOverride();

function command(usage: string, description: string): Command {
  return program.command(usage).description(description).option("--root <dir>", "the blog's folder", ".");
}

function report(usage: string, description: string): Command {
  return command(usage, description).option("--json", "print JSON");
}

// Each command's code loads only when it runs: a build never pays for Fedify.
report("build", "write the site to dist/")
  .option("--drafts", "include drafts and future posts, and write to preview/")
  .option("--strict", "fail on warnings too")
  .option("--no-cache", "render everything anew")
  .action(async (options) => (await import("./build.ts")).run(options));

command("dev", "preview the blog with drafts, and reload the browser on each change")
  .option("--port <number>", "the port (default: PORT, else 3000)", port)
  .option("--host <address>", "the address to listen on (default: 127.0.0.1)")
  .action(async (options) => (await import("./dev.ts")).run(options));

command("init <dir>", "start a blog in a folder").action(async (directory, options) =>
  (await import("./init.ts")).run(directory, options),
);

command("new <title...>", "start a post, as a draft").action(async (words, options) =>
  (await import("./new.ts")).run(words, options),
);

report("check", "find broken links, images and markup")
  .option("--external", "also ask other sites whether the links to them are alive")
  .option("--strict", "fail on warnings too")
  .action(async (options) => (await import("./check.ts")).run(options));

command("serve", "serve dist/ and federate")
  .option("--port <number>", "the port (default: PORT, else 3000)", port)
  .option("--host <address>", "the address to listen on (default: HOST, else 127.0.0.1)")
  .option("--watch", "also build: at the start, on change, and when a scheduled post falls due")
  .action(async (options) => (await import("./serve.ts")).run(options));

report("plan", "show what would be sent to followers, and why").action(async (options) =>
  (await import("./plan.ts")).run(options),
);

report("publish [post]", "send what is ready, or announce one post on purpose")
  .option("--confirm", "also send what is held")
  .action(async (post, options) => (await import("./publish.ts")).run(post, options));

report("status", "show how far each post has been delivered").action(async (options) =>
  (await import("./status.ts")).run(options),
);

report("followers", "list the followers").action(async (options) =>
  (await import("./followers.ts")).run(options),
);

report("pull", "save what the server knows to data/snapshot.json, for the next build").action(
  async (options) => (await import("./pull.ts")).run(options),
);

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = 1;
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof DiagnosticsError) console.error(error.message);
  else if (error instanceof UserError) {
    console.error(`error: ${printable(error.message)}\n  fix: ${printable(error.fix)}`);
  } else if (error instanceof Error && "syscall" in error) {
    console.error(
      `error: ${printable(error.message)}\n  fix: check that path, its permissions and the free space`,
    );
  } else throw error;
}
