import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { BIN, makeBlog } from "../support/blog.ts";
import { CHECKOUT, NEEDS_OLD_NODE, NOTICE, OLD_NODE, run, SHELL } from "./support.ts";

test(
  "on an old Node, one line is added and the output and exit code pass through",
  NEEDS_OLD_NODE,
  async (t) => {
    const { root } = makeBlog(t);
    const codes = [];
    for (const args of [["--help"], ["build"], ["--nonsense"]]) {
      const [old, current] = await Promise.all(
        [OLD_NODE, process.execPath].map((node) => run(root, [node, BIN, ...args])),
      );
      assert.match(old.stderr, NOTICE);
      assert.deepEqual({ ...old, stderr: old.stderr.replace(NOTICE, "") }, current);
      codes.push(old.code);
    }
    assert.deepEqual(codes, [0, 1, 2]);
  },
);

for (const signal of ["SIGTERM", "SIGINT", "SIGHUP", "SIGKILL"] as const) {
  test(`${signal} ends a command on an old Node, and leaves no process`, NEEDS_OLD_NODE, async (t) => {
    const { root } = makeBlog(t, {
      "content/about.md": "# About\n",
      "postrider.config.mjs": "console.log('busy'); await new Promise((end) => setTimeout(end, 120_000));",
    });
    const child = spawn(OLD_NODE, [BIN, "build"], {
      cwd: root,
      env: SHELL,
      stdio: ["ignore", "pipe", "ignore"],
    });
    await once(child.stdout, "data");
    child.kill(signal);
    // The output closes only when both processes have ended.
    assert.deepEqual(await once(child, "close", { signal: AbortSignal.timeout(30_000) }), [null, signal]);
  });
}

test("POSTRIDER_NODE_FALLBACK=off makes an old Node an error", NEEDS_OLD_NODE, async () => {
  const env = { POSTRIDER_NODE_FALLBACK: "off" };
  const { code, stdout, stderr } = await run(CHECKOUT, [OLD_NODE, BIN, "--help"], env);
  assert.deepEqual([code, stdout], [1, ""]);
  assert.match(stderr, /^error: postrider needs Node 24, and this is \S+\n {2}fix: install Node 24/);
  assert.equal((await run(CHECKOUT, [process.execPath, BIN, "--help"], env)).code, 0);
});

test("an old Node with no newer one installed is an error that names the fix", NEEDS_OLD_NODE, async (t) => {
  const { root } = makeBlog(t, { "package.json": '{ "type": "module" }' });
  cpSync(join(CHECKOUT, "bin"), join(root, "bin"), { recursive: true });
  const { code, stderr } = await run(root, [OLD_NODE, "bin/postrider.js", "build"]);
  assert.equal(code, 1);
  assert.match(stderr, /fix: .*npm install node@24/);
});
