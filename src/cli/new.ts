import { relative } from "node:path";
import { printable } from "../common/terminal.ts";
import { foldersOf } from "../config/folders.ts";
import { newPost } from "../scaffold/new-post.ts";

export async function run(words: string[], { root }: { root: string }): Promise<void> {
  const file = await newPost(foldersOf(root), words.join(" "));
  // Only the path goes to stdout, so that a shell can hand it to an editor.
  console.log(printable(relative(".", file)));
  console.error("Wrote a draft. To publish it, remove `draft: true` and bring its date up to date.");
}
