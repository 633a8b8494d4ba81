import { closeSync, existsSync, openSync, readdirSync, readSync, realpathSync, statSync } from "node:fs";
import { join, matchesGlob, posix, sep } from "node:path";
import { isLitter, type SourceFile } from "../../build/content/scan.ts";
import { decodeText } from "../../common/decode.ts";
import { compareText } from "../../common/text.ts";
import type { Report } from "../model.ts";
import { firstFile } from "../site/settings-file.ts";
import { readPost, readText } from "../source-text.ts";

const TOOLING =
  /(^|\/)(Gemfile(\.lock)?|Rakefile|Makefile|Dockerfile|package(-lock)?\.json|yarn\.lock|pnpm-lock\.yaml|netlify\.toml|s3_website\.yml|id_(rsa|ecdsa|ed25519)|[^/]*\.(gemspec|pem|env|config\.[cm]?js))$/;

/** What builds or deploys a site, and may hold its secrets. */
export const isTooling = (name: string): boolean => TOOLING.test(name);

/** Whether a name is the pattern, or lies in a folder that is. */
export function isUnder(name: string, pattern: string): boolean {
  const glob = pattern.replace(/^\.?\/|\/$/g, "");
  return `${name}/`.startsWith(`${glob}/`) || matchesGlob(name, glob) || matchesGlob(name, `${glob}/**`);
}

/** A site's files. Unlike a build, it enters no folder that `skips` names, and follows no link out of the site. */
export function siteFiles(folder: string, skips: (name: string) => boolean, report: Report): SourceFile[] {
  const files: SourceFile[] = [];
  const root = realpathSync(folder);
  const walk = (directory: string, prefix: string, above: readonly string[]): void => {
    for (const entry of readdirSync(directory)) {
      const absolute = join(directory, entry);
      const name = prefix + entry.normalize("NFC");
      if (isLitter(entry) || (entry.startsWith(".") && entry !== ".well-known") || skips(name)) continue;
      const real = existsSync(absolute) ? realpathSync(absolute) : "";
      if (!real.startsWith(root + sep)) {
        report(
          { file: absolute, line: 1 },
          "the link leads out of the site, and was left out",
          "put a copy in its place, and import again",
        );
      } else if (statSync(real).isFile()) files.push({ name, absolute });
      // The new blog may lie inside the old one.
      else if (
        statSync(real).isDirectory() &&
        !above.includes(real) &&
        !existsSync(join(real, "postrider.config.ts"))
      )
        walk(absolute, `${name}/`, [...above, real]);
    }
  };
  walk(folder, "", [root]);
  return files.sort((a, b) => compareText(a.name, b.name));
}

/** The patterns of a file like `.gitignore`, for `isUnder`. `name` is its path under the folder. */
export function ignoreList(folder: string, name: string, report: Report): string[] {
  const file = firstFile(folder, [name]);
  const lines = (file ? readText(file, report) : "").split("\n").map((line) => line.trim());
  return lines
    .filter((line) => /^[^#!]/.test(line))
    .map((line) => posix.join(posix.dirname(name), line.slice(0, -1).includes("/") ? "" : "**", line));
}

/** The text of an include: the first of these names that is a file inside the site. */
export function readInclude(folder: string, names: readonly string[], report: Report): string | undefined {
  const file = firstFile(
    folder,
    names.filter((name) => /^[^\0]{1,200}$/.test(name) && !isTooling(name) && !/(^|\/)\.[^./]/.test(name)),
  );
  return file && realpathSync(file).startsWith(realpathSync(folder) + sep)
    ? readPost(file, report)
    : undefined;
}

export function hasFrontMatter(file: string): boolean {
  const head = Buffer.alloc(256);
  const handle = openSync(file, "r");
  try {
    return /^\s*---[ \t]*\n/.test(decodeText(head.subarray(0, readSync(handle, head))).text);
  } finally {
    closeSync(handle);
  }
}

/** One line of the report for many files. */
export function reportFiles(files: readonly SourceFile[], cause: string, fix: string, report: Report): void {
  const [first] = files;
  if (first)
    report({ file: first.absolute, line: 1 }, `${cause}: ${files.map(({ name }) => name).join(", ")}`, fix);
}
