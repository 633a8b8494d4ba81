#!/usr/bin/env node
// Plain JavaScript, so that a Node too old for the rest can still say so.
import module from "node:module";

if (Number.parseInt(process.versions.node, 10) < 24) {
  console.error(
    `postrider needs Node 24, and this is ${process.versions.node}.\n` +
      "  fix: run it as `npx postrider` in the project, which brings its own Node 24, or upgrade Node",
  );
  process.exit(1);
}
module.enableCompileCache();
await import("../src/cli/main.ts");
