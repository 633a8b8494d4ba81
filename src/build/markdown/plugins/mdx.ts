import type { Config } from "../../../config/schema.ts";
import type { RemarkStep } from "../context.ts";
import { contextOf } from "../context.ts";
import { isMdx } from "./formats.ts";

export function remarkMdx(components: Config["components"]): RemarkStep {
  return async (tree, file) => {
    if (isMdx(file)) (await import("../mdx.ts")).resolveMdx(tree, String(file), contextOf(file), components);
  };
}
