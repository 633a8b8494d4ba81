import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";
import { makeBlog } from "../support/blog.ts";

export const CHECKOUT = fileURLToPath(new URL("../../", import.meta.url));

const usersPath = process.env.PATH.split(delimiter).filter((folder) => !folder.includes("node_modules"));

/** A user's shell: nothing of the checkout on the PATH, and no trace of the `npm test` that runs us. */
export const SHELL = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_)|npm_config_(user_agent|local_prefix)|INIT_CWD|NODE_TEST)/.test(name),
    ),
  ),
  PATH: usersPath.join(delimiter),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_update_notifier: "false",
};

/** A Node before 24 on that PATH, if the machine has one. */
export const OLD_NODE = usersPath
  .map((folder) => join(folder, "node"))
  .find(
    (file) => existsSync(file) && Number.parseInt(execFileSync(file, ["-v"]).toString().slice(1), 10) < 24,
  );

export const NEEDS_OLD_NODE = { skip: !OLD_NODE && "this machine has no Node older than 24" };

export const NOTICE =
  /^postrider: Node \S+ is too old, so this uses Node 24\.\S+ from npm's `node` package\.\n/;

/** With a cold cache, npm takes as long as the network does. */
export const INSTALLS = { timeout: 600_000 };

/** An empty project. Our lock file makes npm choose the versions in its cache, and drop what nothing needs. */
export function makeProject(t) {
  const lock = readFileSync(join(CHECKOUT, "package-lock.json"));
  return makeBlog(t, { "package.json": "{}", "package-lock.json": lock });
}

export function run(cwd, [program, ...args], env = {}) {
  return new Promise<{ code: number; stdout: string; stderr: string }>((resolve) => {
    execFile(program, args, { cwd, env: { ...SHELL, ...env } }, (error, stdout, stderr) =>
      resolve({ code: error ? Number(error.code ?? -1) : 0, stdout, stderr }),
    );
  });
}

/** Runs a command that must succeed, and gives what it printed. */
export async function succeed(cwd, command, env = {}) {
  const { code, stdout, stderr } = await run(cwd, command, env);
  assert.equal(code, 0, `${command.join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** Copies what a clone would hold once the present work is committed. */
export async function copyCheckout(folder) {
  const names = await succeed(CHECKOUT, [
    "git",
    "ls-files",
    "-z",
    "--cached",
    "--others",
    "--exclude-standard",
  ]);
  for (const name of names.split("\0").filter((one) => one && existsSync(join(CHECKOUT, one)))) {
    cpSync(join(CHECKOUT, name), join(folder, name));
  }
}
