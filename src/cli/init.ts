import { relative, resolve } from "node:path";
import { printable } from "../common/terminal.ts";
import { initBlog } from "../scaffold/init-blog.ts";

const forShell = (path: string): string =>
  /^[\w./][\w./-]*$/.test(path) ? path : `'${resolve(path).replaceAll("'", "'\\''")}'`;

export function run(directory: string, options: { root: string }): void {
  const root = resolve(options.root, directory);
  const { created, kept } = initBlog(root);
  const path = relative(".", root);
  const lines = [
    `Made a blog in ${root}: ${created.join(", ")}.`,
    kept.length > 0 && `Left as it was: ${kept.join(", ")}.`,
    kept.includes(".gitignore") && "Add data/ to .gitignore: it will hold the account's private key.",
    "Next:",
    path !== "" && `  cd ${forShell(path.startsWith("..") ? root : path)}`,
    ...(kept.includes("package.json")
      ? ["  add postrider to your package.json, and run `postrider dev`"]
      : ["  npm install", "  npm run dev"]),
  ];
  for (const line of lines) if (line) console.log(printable(line));
}
