import { urlOfPath } from "../../manifest/manifest.ts";
import { XML_DECLARATION, xml } from "./xml.ts";

export type SitemapPage = { path: string; modified?: string };

export function sitemap(pages: readonly SitemapPage[], siteUrl: string): string {
  const urls = pages.map(({ path, modified }) =>
    xml("url", {}, [xml("loc", {}, urlOfPath(siteUrl, path)), modified && xml("lastmod", {}, modified)]),
  );
  return `${XML_DECLARATION}${xml("urlset", { xmlns: "http://www.sitemaps.org/schemas/sitemap/0.9" }, urls)}\n`;
}
