// When and from what a build was made. By these the server tells that the content has gone back.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { UserError } from "../../../common/errors.ts";
import { shortHash } from "../../../common/hash.ts";
import type { Manifest } from "../../../manifest/manifest.ts";

type Provenance = Pick<Manifest, "builtAt" | "checkout">;

function builtAt(now: number): string {
  const epoch = process.env.SOURCE_DATE_EPOCH?.trim();
  if (!epoch) return new Date(now).toISOString();
  if (!/^\d{1,11}$/.test(epoch)) {
    throw new UserError(`SOURCE_DATE_EPOCH is "${epoch}"`, "set it to whole seconds since 1970, or unset it");
  }
  return new Date(Number(epoch) * 1000).toISOString();
}

const isInGit = (folder: string): boolean =>
  existsSync(join(folder, ".git")) || (dirname(folder) !== folder && isInGit(dirname(folder)));

function checkoutOf(root: string): Manifest["checkout"] {
  if (!isInGit(root)) return undefined;
  const args = ["log", "-1", "--no-show-signature", "--decorate=full", "--format=%ct %D"];
  const { stdout } = spawnSync("git", args, { cwd: root, encoding: "utf8", timeout: 5000 });
  const [, seconds, branch = ""] = /^(\d{1,11}) (?:.*HEAD -> ([^,\s]+))?/.exec(stdout ?? "") ?? [];
  // The manifest is public, and a branch's name may not be.
  return seconds
    ? { branch: shortHash(branch), committedAt: new Date(Number(seconds) * 1000).toISOString() }
    : undefined;
}

export function provenanceOf(root: string, now: number): Provenance {
  return { builtAt: builtAt(now), checkout: checkoutOf(root) };
}

/** A build that changes nothing else is still the newest one, and the server must see it so. */
export function builtAgain(manifest: string, provenance: Provenance): string {
  return manifest.replace(
    /"builtAt":"[^"]+"(,"checkout":\{[^}]+\})?/,
    JSON.stringify(provenance).slice(1, -1),
  );
}
