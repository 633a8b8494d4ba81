import { urlOfPath } from "../../../manifest/manifest.ts";
import type { Output } from "../../output/output.ts";
import type { SitemapPage } from "../../site/page.ts";
import { xml, xmlDocument } from "./xml.ts";

/** Adds the sitemap, and a robots.txt that names it unless the author has one. */
export function addSitemap(pages: readonly SitemapPage[], siteUrl: string, output: Output): void {
  const urls = pages.map(({ path, modified }) =>
    xml("url", {}, [xml("loc", {}, urlOfPath(siteUrl, path)), modified && xml("lastmod", {}, modified)]),
  );
  const sitemap = xmlDocument("urlset", { xmlns: "http://www.sitemaps.org/schemas/sitemap/0.9" }, urls);
  output.add("/sitemap.xml", { data: sitemap }, "the sitemap");
  if (output.isFree("/robots.txt")) {
    output.add(
      "/robots.txt",
      { data: `User-agent: *\nDisallow:\n\nSitemap: ${siteUrl}sitemap.xml\n` },
      "robots.txt",
    );
  }
}
