import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { findPackageJSON } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Config } from "../../config/schema.ts";
import { keyOf, versionOf } from "./key.ts";

const TOP = fileURLToPath(new URL("../../../", import.meta.url));

/** All of our code that can shape a build. */
const FOLDERS = "src/browser src/build src/common src/config src/manifest src/thread src/words themes".split(
  " ",
);

/** npm's record has every package in the tree. Other installers leave us only those that we name. */
function packageVersions(): string {
  const installed = join(findPackageJSON("valibot", import.meta.url) ?? "", "../../.package-lock.json");
  if (existsSync(installed)) return readFileSync(installed, "latin1");
  const { dependencies } = JSON.parse(readFileSync(findPackageJSON(import.meta.url) ?? "", "utf8"));
  return Object.keys(dependencies).map(versionOf).join();
}

/** By content, since a checkout changes from commit to commit under one version number. */
function ownVersion(): string {
  const hash = createHash("sha256").update(packageVersions(), "latin1");
  for (const folder of FOLDERS) {
    const names = readdirSync(join(TOP, folder), { recursive: true, encoding: "utf8" });
    for (const name of names.filter((one) => /\.([jt]s|css)$/.test(one)).sort()) {
      hash.update(readFileSync(join(TOP, folder, name)));
    }
  }
  return hash.digest("hex");
}

/** Changes with Postrider, its packages, Node (whose dates and zones vary) or the settings. */
export function keyOfSetup(config: Config): string {
  const met = new Set<object>();
  const settings = JSON.stringify(config, (_, value) => {
    if (typeof value === "function" || typeof value === "bigint" || value instanceof RegExp)
      return String(value);
    if (typeof value !== "object" || value === null) return value;
    // A plugin's options may refer to themselves. Its file and imports are tracked as well.
    if (met.has(value)) return "again";
    met.add(value);
    return value instanceof Map || value instanceof Set ? [...value] : value;
  });
  return keyOf(ownVersion(), process.version, settings);
}
