import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import ownPackage from "../../package.json" with { type: "json" };

/** The checkout, or a package's lib/. */
export const OWN_FILES = resolve(fileURLToPath(new URL("../../", import.meta.url)));

const INSTALLATION = import.meta.url.endsWith(".ts") ? OWN_FILES : dirname(OWN_FILES);

/** What a package.json names to get this Postrider. `tarball` is a file that must be copied beside it. */
export type Source = { specifier: string; tarball?: { name: string; bytes: Uint8Array } };

/** What npm wrote down when it installed us. A global install has no record, nor have other installers. */
function installRecord(project: string): { resolved?: string } | undefined {
  const file = join(project, "node_modules/.package-lock.json");
  if (!existsSync(file)) return undefined;
  const key = relative(project, INSTALLATION).replaceAll(sep, "/");
  return JSON.parse(readFileSync(file, "utf8")).packages?.[key];
}

export function ownSource(): Source {
  const link = { specifier: `file:${INSTALLATION}` };
  const [project = "", ...below] = INSTALLATION.split(`${sep}node_modules${sep}`);
  const record = below.length > 0 ? installRecord(project || sep) : undefined;
  if (!record) return link;
  const { resolved } = record;
  if (!resolved || resolved.includes("/postrider/-/")) return { specifier: `^${ownPackage.version}` };
  // The blog's package.json may be published, so a token in the address stays out of it.
  if (!resolved.startsWith("file:")) return { specifier: resolved.replace(/(https?:\/\/)[^/]*@/, "$1") };

  // A copy goes with the blog, to a server or to CI, where a path on this machine would mean nothing.
  const file = resolve(project || sep, resolved.slice("file:".length));
  if (!/\.(tgz|tar\.gz|tar)$/.test(file) || !existsSync(file)) return link;
  const name = `vendor/${basename(file)}`;
  return { specifier: `file:${name}`, tarball: { name, bytes: readFileSync(file) } };
}
