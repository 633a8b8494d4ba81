import { escapeHtml } from "../../common/escape.ts";
import { urlOfPath } from "../../manifest/manifest.ts";
import { fileOf } from "../content/document.ts";
import type { Output } from "../output/output.ts";
import { baseOf } from "../paths.ts";
import type { Entry } from "./entry.ts";

/** For hosts that cannot send a 301. The script is there to keep the #fragment, which a refresh drops. */
function redirectPage({ document, title }: Entry, siteUrl: string): string {
  const href = escapeHtml(baseOf(siteUrl) + document.path);
  return `<!DOCTYPE html>
<html lang="${escapeHtml(document.lang)}">
<head>
<meta charset="utf-8">
<title>${escapeHtml(title)}</title>
<link rel="canonical" href="${escapeHtml(urlOfPath(siteUrl, document.path))}">
<meta http-equiv="refresh" content="0; url=${href}">
</head>
<body>
<a href="${href}">${escapeHtml(title || document.path)}</a>
<script>location.replace(document.links[0].href + location.search + location.hash)</script>
</body>
</html>
`;
}

/** Adds a page at each old path, after everything else has its own. Gives old and new paths. */
export function addRedirects(
  entries: readonly Entry[],
  siteUrl: string,
  output: Output,
): Record<string, string> {
  const redirects: Record<string, string> = {};
  const add = (from: string, entry: Entry): void => {
    const { source, positions, path } = entry.document;
    output.add(from, { data: redirectPage(entry, siteUrl) }, { file: fileOf(source), at: positions.aliases });
    redirects[from] = path;
  };
  for (const entry of entries) for (const alias of entry.document.aliases) add(alias, entry);
  // A former URL was not asked for, so it gives way to whatever stands there now.
  for (const entry of entries) {
    for (const path of entry.identity.formerPaths) if (output.isFree(path)) add(path, entry);
  }
  return redirects;
}
