import { Command, InvalidArgumentError } from "commander";

export function port(value: string): number {
  if (!/^\d+$/.test(value) || Number(value) > 65535) throw new InvalidArgumentError("Give 0 to 65535.");
  return Number(value);
}

export const program = new Command("postrider")
  .description("Turns markdown into a static blog that Mastodon users can follow.")
  .exitOverride();

export function command(usage: string, description: string): Command {
  return program.command(usage).description(description).option("--root <dir>", "the blog's folder", ".");
}

export function report(usage: string, description: string): Command {
  return command(usage, description).option("--json", "print JSON");
}
