import { type ListedRedirect, REDIRECTS_ENDING } from "../../build/content/redirect-lists.ts";
import { aliasPath, aliasProblem, filePath } from "../../common/paths.ts";
import type { ImportedSite, Place, Report } from "../model.ts";
import type { Disk } from "./disk.ts";

type Tools = { disk: Disk; report: Report; at: Place; existing: readonly ListedRedirect[] };

/** Writes the redirects that the blog lacks to a list of their own. */
export function writeRedirects(
  redirects: ImportedSite["redirects"],
  kind: string,
  { disk, report, at, existing }: Tools,
): { written: string[]; count: number } {
  const known = new Set(existing.map(({ from }) => aliasPath(from)));
  const lines = redirects.flatMap(([from, to]) => {
    const problem = aliasProblem(from);
    if (problem) report(at, `the old URL ${from} ${problem}, and was left out`, "redirect it at your host");
    if (problem || known.has(aliasPath(from)) || aliasPath(from) === aliasPath(to)) return [];
    known.add(aliasPath(from));
    return `${from.includes("?") ? aliasPath(from) : filePath(from)} ${filePath(to)}\n`;
  });
  let name = `content/${kind}${REDIRECTS_ENDING}`;
  for (let number = 2; disk.has(name); number++) name = `content/${kind}-${number}${REDIRECTS_ENDING}`;
  if (lines.length === 0 || !disk.isInside(name)) return { written: [], count: 0 };
  disk.create(name, { data: `# Old URLs of feeds and lists, and where they lead now.\n${lines.join("")}` });
  return { written: [name], count: lines.length };
}
