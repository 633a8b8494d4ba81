import { execFile } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { databaseEnv } from "./postgres.ts";

export const BIN = fileURLToPath(new URL("../../bin/postrider.js", import.meta.url));

export const LOOPBACK_ONLY = new URL("loopback-only.ts", import.meta.url).href;

/** A blog in a temporary folder, removed when the test ends. `run` calls the real command. */
export function makeBlog(t, files: Record<string, string | Uint8Array> = {}) {
  const root = mkdtempSync(join(tmpdir(), "postrider-"));
  t.after(() => rmSync(root, { recursive: true, force: true, maxRetries: 5 }));
  const place = (path) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    return join(root, path);
  };
  const blog = {
    root,
    write: (path, data) => writeFileSync(place(path), data),
    remove: (path) => rmSync(join(root, path), { recursive: true }),
    rename: (from, to) => renameSync(join(root, from), place(to)),
    read: (path) => readFileSync(join(root, path), "utf8"),
    exists: (path) => existsSync(join(root, path)),
    /** Every file under a folder with its bytes, for comparing whole builds. */
    tree: (folder = "dist") =>
      Object.fromEntries(
        readdirSync(join(root, folder), { recursive: true, withFileTypes: true })
          .filter((entry) => entry.isFile())
          .map((entry) => join(entry.parentPath, entry.name))
          .map((file) => [relative(join(root, folder), file), readFileSync(file, "latin1")]),
      ),
    run: (args: string[], env = {}, folder = root) =>
      new Promise<{ code: number; stdout: string; stderr: string }>((resolve) => {
        const options = { env: { ...process.env, ...databaseEnv(folder), ...env }, maxBuffer: 2 ** 26 };
        execFile(
          process.execPath,
          ["--import", LOOPBACK_ONLY, BIN, ...args, "--root", folder],
          options,
          (error, stdout, stderr) => resolve({ code: error ? Number(error.code ?? -1) : 0, stdout, stderr }),
        );
      }),
  };
  for (const [path, data] of Object.entries(files)) blog.write(path, data);
  return blog;
}
