import { type ChildProcess, execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { openStore, type Store } from "../../src/federation/store/store.ts";

const BIN = join(import.meta.dirname, "../../bin/postrider.js");

export const ORIGIN = "http://localhost:3000";

const CONFIG = {
  title: "Field notes",
  url: `${ORIGIN}/`,
  search: false,
  socialCards: false,
  federation: { settleSeconds: 0, allowPrivateAddresses: true },
};

export type Server = AsyncDisposable & { origin: string; peakMegabytes(): number };

export type Blog = AsyncDisposable & {
  store: Store;
  /** Writes a post of about 900 words at `/posts/NAME/`, and builds. */
  addPost(name: string): Promise<void>;
  serve(...nodeFlags: string[]): Promise<Server>;
  /** Runs a command, and gives the seconds that it took. */
  time(...args: string[]): Promise<number>;
  write(name: string, more?: string): void;
};

async function stop(child: ChildProcess): Promise<void> {
  if (child.kill()) await once(child, "close");
}

/** Starts Node with these arguments, and waits for it to print the address that it serves. */
export async function startServer(...args: string[]): Promise<Server> {
  const child = spawn(process.execPath, args, { env: { ...process.env, HOST: "" } });
  let log = "";
  child.stderr.on("data", (chunk) => {
    log += chunk;
  });
  const origin = await new Promise<string>((resolve, reject) => {
    child.on("close", () => reject(new Error(`the server has ended:\n${log}`)));
    createInterface(child.stdout).on("line", (line) => {
      const address = /^Serving (http:\/\/[^/]+)/.exec(line)?.[1];
      if (address) resolve(address);
    });
  });
  return {
    origin,
    peakMegabytes: () =>
      Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, "utf8"))?.[1]) / 1024,
    [Symbol.asyncDispose]: () => stop(child),
  };
}

function postText(name: string): string {
  const paragraph = (index: number): string =>
    Array.from({ length: 60 }, (_, word) => (((index * 60 + word + 7) ** 3 % 499) * 7919).toString(36)).join(
      " ",
    );
  const body = Array.from({ length: 15 }, (_, index) => paragraph(index)).join(".\n\n");
  return `---\ntitle: ${name}\ndate: ${new Date(Date.now() - 60_000).toISOString()}\n---\n\n${body}.\n`;
}

export async function makeBlog(): Promise<Blog> {
  const root = mkdtempSync(join(tmpdir(), "postrider-bench-"));
  mkdirSync(join(root, "content/posts"), { recursive: true });
  writeFileSync(join(root, "postrider.config.mjs"), `export default ${JSON.stringify(CONFIG)};\n`);
  const store = await openStore(join(root, "data"));
  const write = (name: string, more = ""): void =>
    writeFileSync(join(root, `content/posts/${name}.md`), postText(name) + more);
  async function time(...args: string[]): Promise<number> {
    const start = performance.now();
    await promisify(execFile)(process.execPath, [BIN, ...args, "--root", root], { maxBuffer: 2 ** 26 });
    return (performance.now() - start) / 1000;
  }
  return {
    store,
    async addPost(name) {
      write(name);
      await time("build");
    },
    time,
    write,
    serve: (...nodeFlags) => startServer(...nodeFlags, BIN, "serve", "--root", root, "--port", "0"),
    async [Symbol.asyncDispose]() {
      await store.close();
      rmSync(root, { recursive: true });
    },
  };
}
