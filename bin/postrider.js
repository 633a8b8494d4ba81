#!/usr/bin/env node
// bin/ is plain JavaScript that any Node can run, since it may have to find a newer one.
import module from "node:module";
import { importOwn } from "./own-code.js";
import { settleNode } from "./which-node.js";

const newerNode = settleNode();
if (newerNode) {
  (await import("./relaunch.js")).relaunch(newerNode);
} else {
  module.enableCompileCache();
  await importOwn("cli/main");
}
