import { fileOfPath } from "../../common/paths.ts";
import type { Output } from "../output/output.ts";

const EMPTY_PAGE = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="robots" content="noindex">
<title>Moved</title>
</head>
<body></body>
</html>
`;

function script(targets: Record<string, string>): string {
  return `const targets = new Map(Object.entries(${JSON.stringify(targets)}));
const query = location.search.slice(1);
const target = [query, ...query.split("&")].map((part) => targets.get(part)).find(Boolean);
if (target) location.replace(target + location.hash);
`;
}

/** A static host answers `/?p=12` with the page at `/`, so that page has to send the reader on. */
export function addQueryRedirects(redirects: Record<string, string>, base: string, output: Output): void {
  const queries = Object.entries(redirects).flatMap(([from, to]) => {
    const [, path, query = ""] = /^(.*?)\?(.*)$/.exec(from) ?? [];
    return path ? { path, query, to } : [];
  });
  for (const [path, group] of Map.groupBy(queries, (redirect) => redirect.path)) {
    if (output.isFree(path)) output.add(path, { data: EMPTY_PAGE }, "a page for old URLs");
    const page = output.files.get(fileOfPath(path));
    if (!page || !("data" in page)) continue;
    const targets = Object.fromEntries(group.map(({ query, to }) => [query, base + to]));
    const source = JSON.stringify(base + output.addAsset("old-urls.js", script(targets)));
    const loader = `<script>location.search && import(${source})</script>\n`;
    // First, so that it wins over the script of a redirect page.
    output.replace(path, { data: String(page.data).replace("</head>", () => `${loader}</head>`) });
  }
}
