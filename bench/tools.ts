import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { installHugo } from "../scripts/install.js";
import { UserError } from "../src/common/errors.ts";
import { sha256 } from "../src/common/hash.ts";

const TOP = fileURLToPath(new URL("../", import.meta.url));
export const PEERS = join(TOP, "bench/peers");
export const POSTRIDER = join(TOP, "bin/postrider.js");

/** Each reads content/posts/, writes dist/, and keeps what it remembers in .cache/ or .astro/. */
export type Tool = {
  /** Installs it if need be. Gives its version. */
  install(): string;
  command: string[];
};

const packageAt = (folder: string): { version: string } =>
  JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

function installPeer(name: string): string {
  const stamp = join(PEERS, "node_modules/.installed-lock");
  const wanted = sha256(readFileSync(join(PEERS, "package-lock.json")));
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== wanted) {
    console.error("Installing Eleventy and Astro…");
    const command = "npm ci --ignore-scripts --no-audit --no-fund --no-update-notifier --loglevel=error";
    if (spawnSync(command, { cwd: PEERS, shell: true, stdio: ["ignore", 2, 2] }).status !== 0) {
      throw new UserError("the peers could not be installed", "leave them out: --tools hugo,postrider");
    }
    writeFileSync(stamp, wanted);
  }
  return packageAt(join(PEERS, "node_modules", name)).version;
}

export const TOOLS = {
  hugo: {
    install(): string {
      installHugo();
      return /v(\S+)/.exec(execFileSync("hugo", ["version"], { encoding: "utf8" }))?.[1] ?? "";
    },
    command: ["hugo", "--quiet"],
  },
  postrider: {
    install: (): string => packageAt(TOP).version,
    command: [process.execPath, POSTRIDER, "build"],
  },
  eleventy: {
    install: (): string => `${installPeer("@11ty/eleventy")} with shiki ${installPeer("shiki")}`,
    command: [process.execPath, join(PEERS, "node_modules/@11ty/eleventy/cmd.cjs"), "--quiet"],
  },
  astro: {
    install: (): string => installPeer("astro"),
    command: [process.execPath, join(PEERS, "node_modules/astro/bin/astro.mjs"), "build", "--silent"],
  },
} satisfies Record<string, Tool>;

export type ToolName = keyof typeof TOOLS;
