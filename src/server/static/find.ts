import { closeSync, fstatSync, openSync, realpathSync, type Stats, statSync } from "node:fs";
import { join, sep } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "../../common/errors.ts";
import { fileNameOf } from "./paths.ts";

/** Held open, so that its size and its bytes agree even if a build replaces it meanwhile. */
export type OpenFile = { name: string; descriptor: number; stats: Stats };

export type Found =
  { kind: "file" | "error-page"; file: OpenFile } | { kind: "needs-slash" | "nothing" | "no-site" };

const ABSENT = new Set(["ENOENT", "ENOTDIR", "ENAMETOOLONG", "ELOOP"]);
const RETRY_DELAYS_MS = [0, 5, 20, 50, 100];

/**
 * What the folder has for these names. A build swaps the whole folder, and a miss during the swap
 * must not become a 404, so a miss counts only if one and the same folder stood there throughout.
 *
 * The calls are synchronous because the thread pool also does the signing and DNS of deliveries,
 * and pages should not wait behind those.
 */
export async function findInSite(folder: string, names: readonly string[] | undefined): Promise<Found> {
  for (const delay of RETRY_DELAYS_MS) {
    if (delay > 0) await sleep(delay);
    const before = identityOf(folder);
    if (before === undefined) continue;
    const found = look(folder, names);
    if (found.kind === "file" || identityOf(folder) === before) return found;
    if (found.kind === "error-page") closeSync(found.file.descriptor);
  }
  return { kind: "no-site" };
}

function identityOf(folder: string): bigint | undefined {
  return statSync(folder, { bigint: true, throwIfNoEntry: false })?.ino;
}

function look(folder: string, names: readonly string[] | undefined): Found {
  if (names) {
    const name = fileNameOf(names);
    const file = openInside(folder, name);
    if (file) return { kind: "file", file };
    const index = names.at(-1) === "" ? undefined : openInside(folder, join(name, "index.html"));
    if (index) {
      closeSync(index.descriptor);
      return { kind: "needs-slash" };
    }
    // As on GitHub Pages, where old links to `/tea` found `tea.html`.
    const page = names.at(-1) && name !== "404" ? openInside(folder, `${name}.html`) : undefined;
    if (page) return { kind: "file", file: page };
  }
  const file = openInside(folder, "404.html");
  return file ? { kind: "error-page", file } : { kind: "nothing" };
}

function openInside(folder: string, name: string): OpenFile | undefined {
  try {
    const path = realpathSync.native(join(folder, name));
    // A symbolic link may lead anywhere, and opening a pipe would block.
    if (!path.startsWith(realpathSync.native(folder) + sep) || !statSync(path).isFile()) return undefined;
    const descriptor = openSync(path, "r");
    return { name, descriptor, stats: fstatSync(descriptor) };
  } catch (error) {
    if (ABSENT.has(codeOf(error) ?? "")) return undefined;
    throw error;
  }
}
