import { existsSync } from "node:fs";
import { UserError } from "../common/errors.ts";
import type { Folders } from "../config/folders.ts";

/** Stops a command that was run in the wrong folder. */
export function requireBlog({ root, content }: Folders): void {
  if (existsSync(content)) return;
  throw new UserError(
    `${root} has no content/ folder`,
    "put posts in content/posts/, give --root the blog's folder, or start a blog with `postrider init DIR`",
  );
}
