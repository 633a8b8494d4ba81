import { type Diagnostic, FILE_START, reporterFor } from "../../common/diagnostic.ts";
import { escapeHtml } from "../../common/escape.ts";
import { baseOf, decodePath, fileOfPath } from "../../common/paths.ts";
import type { Config } from "../../config/schema.ts";
import { urlOfPath } from "../../manifest/manifest.ts";
import { fileOf } from "../content/document.ts";
import type { ListedRedirect } from "../content/redirect-lists.ts";
import type { Output, Owner } from "../output/output.ts";
import type { Entry } from "./entry.ts";
import { addQueryRedirects } from "./query-redirects.ts";

type Target = { path: string; title: string; language: string };

/** For hosts that cannot send a 301. The script is there to keep the #fragment, which a refresh drops. */
function redirectPage({ path, title, language }: Target, siteUrl: string): string {
  const href = escapeHtml(baseOf(siteUrl) + path);
  return `<!DOCTYPE html>
<html lang="${escapeHtml(language)}">
<head>
<meta charset="utf-8">
<title>${escapeHtml(title)}</title>
<link rel="canonical" href="${escapeHtml(urlOfPath(siteUrl, path))}">
<meta http-equiv="refresh" content="0; url=${href}">
</head>
<body>
<a href="${href}">${escapeHtml(title || path)}</a>
<script>location.replace(document.links[0].href + location.search + location.hash)</script>
</body>
</html>
`;
}

const targetOf = ({ document, title }: Entry): Target => ({
  path: document.path,
  title,
  language: document.lang,
});

/** Adds a page at each old path, after everything else has its own. Gives old and new paths. */
export function addRedirects(
  { entries, listed }: { entries: readonly Entry[]; listed: readonly ListedRedirect[] },
  { url, title, language }: Config,
  output: Output,
  diagnostics: Diagnostic[],
): Record<string, string> {
  const redirects: Record<string, string> = {};
  const isFree = (from: string): boolean => (from.includes("?") ? !redirects[from] : output.isFree(from));
  const add = (from: string, target: Target, owner: Exclude<Owner, string>): void => {
    // Feed readers follow no refresh, so the old place of a feed gets a copy of it.
    const copy = /\.(xml|json)$/.test(target.path) && output.files.get(fileOfPath(target.path));
    if (!from.includes("?")) output.add(from, copy || { data: redirectPage(target, url) }, owner);
    else if (!isFree(from)) {
      reporterFor(owner.file, diagnostics).error(
        owner.at ?? FILE_START,
        `the alias ${from} also leads to ${redirects[from]}`,
        "remove one of them",
      );
    }
    redirects[from] = target.path;
  };
  const ownerOf = ({ document }: Entry): Exclude<Owner, string> => ({
    file: fileOf(document.source),
    at: document.positions.aliases,
  });

  for (const entry of entries)
    for (const alias of entry.document.aliases) add(alias, targetOf(entry), ownerOf(entry));
  // These give way to whatever stands at their path now.
  for (const entry of entries) {
    for (const path of entry.identity.formerPaths)
      if (isFree(path)) add(path, targetOf(entry), ownerOf(entry));
  }
  for (const { from, to, file, at } of listed) {
    const path = redirects[to] ?? to;
    if (!output.answers(path)) {
      const cause = `the redirect to ${decodePath(to)} leads nowhere`;
      reporterFor(file, diagnostics).warning(at, cause, "correct it, or remove the line");
    } else if (isFree(from)) add(from, { path, title, language }, { file, at });
  }
  addQueryRedirects(redirects, baseOf(url), output);
  return redirects;
}
