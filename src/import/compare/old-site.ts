// The URLs and feed ids of the old site, from its built output or its sitemap.
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { gunzipSync } from "node:zlib";
import { decodeXML } from "entities";
import { scanFolder } from "../../build/content/scan.ts";
import { decodeText } from "../../common/decode.ts";
import { positionAt } from "../../common/diagnostic.ts";
import { messageOf, UserError } from "../../common/errors.ts";
import { MEGABYTE } from "../../common/http/limits.ts";
import { decodePath, pathOfFile } from "../../common/paths.ts";
import type { Report } from "../model.ts";

export type OldSite = {
  /** Whole addresses from a sitemap, and site paths from a folder. */
  urls: string[];
  /** Only from a folder. */
  feedEntries?: { id: string; link?: string }[];
};

/** The limit of the sitemap protocol. */
const MAX_SITEMAP_BYTES = 50 * MEGABYTE;
/** What belonged to the old theme or host, and nobody links to. */
const MACHINERY =
  /\.(css|s[ac]ss|m?js|map|wasm|woff2?|[ot]tf|eot|xslt?|webmanifest|gz|br)$|^(404(\/index)?\.html|CNAME|_headers|_redirects|(_astro|pagefind)\/.*)$|(^|\/)sitemap[^/]*\.xml$/i;
const FEED = /<(rss|feed|rdf:RDF)[\s>]|"https?:\/\/jsonfeed\.org/;
const FIX = "give --old-site the old site's built folder, or its whole sitemap.xml";

function textOfSitemap(file: string): string {
  if (statSync(file).size > MAX_SITEMAP_BYTES) throw new UserError(`${file} is larger than 50 MB`, FIX);
  const bytes = readFileSync(file);
  try {
    const isPacked = bytes[0] === 0x1f && bytes[1] === 0x8b;
    return decodeText(isPacked ? gunzipSync(bytes, { maxOutputLength: MAX_SITEMAP_BYTES }) : bytes).text;
  } catch (error) {
    throw new UserError(`${file} cannot be unpacked: ${messageOf(error)}`, FIX);
  }
}

function readSitemap(file: string, seen: Set<string>): string[] {
  if (seen.has(file)) return [];
  seen.add(file);
  const text = textOfSitemap(file).replace(/<!--.*?(-->|$)/gs, (comment) => comment.replace(/[^\n]+/g, ""));
  const root = /<(?:\w+:)?(urlset|sitemapindex)[\s>]/.exec(text)?.[1];
  if (root && !text.includes(`${root}>`, text.lastIndexOf("</")))
    throw new UserError(`${file} was cut short`, FIX);
  // A sitemap may also be plain text, with an address on each line.
  const found = text.matchAll(
    root ? /<(?:\w+:)?loc(?:\s[^<>]*)?>\s*(?:<!\[CDATA\[(.*?)\]\]>|([^<]*))/g : /(\S.*)/g,
  );
  const urls = [...found].map(({ 1: literal, 2: escaped = "", index }) => {
    const url = (literal ?? decodeXML(escaped)).trim();
    if (/^(https?:\/)?\//i.test(url) && URL.canParse(url, "http://site")) return url;
    throw new UserError(`${file}:${positionAt(text, index).line}: this is not an address in a sitemap`, FIX);
  });
  if (root !== "sitemapindex") return urls;
  return urls.flatMap((url) => {
    const path = decodePath(new URL(url, "http://site").pathname);
    const part = [posix.normalize(path), posix.basename(path)]
      .map((name) => join(dirname(file), name))
      .find((one) => one !== file && existsSync(one) && statSync(one).isFile());
    if (!part)
      throw new UserError(
        `${file} is an index, and its part ${url} is not beside it`,
        "save that file into the same folder",
      );
    return readSitemap(part, seen);
  });
}

async function readOutput(folder: string, report: Report): Promise<OldSite> {
  const { readFeed } = await import("../feed/formats.ts");
  const files = scanFolder(folder, { hidden: false }).filter(({ name }) => !MACHINERY.test(name));
  if (!files.some(({ name }) => /\.html?$/i.test(name)))
    throw new UserError(`${folder} holds no HTML page`, FIX);
  const feedEntries = files.flatMap(({ name, absolute }) => {
    const mayBeFeed = /\.(xml|atom|rss|rdf|json)$|(^|\/)(feed|rss|atom)(\/index\.html)?$/i.test(name);
    if (!mayBeFeed || !FEED.test(decodeText(readFileSync(absolute).subarray(0, 2000)).text)) return [];
    try {
      return readFeed(absolute, report).entries.flatMap(({ link, id = link }) => (id ? { id, link } : []));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      report({ file: absolute, line: 1 }, "this feed cannot be read, so its ids were not checked", error.fix);
      return [];
    }
  });
  return {
    urls: files.map(({ name }) => pathOfFile(name.replace(/(?<=^|\/)index\.html$/, ""))),
    feedEntries,
  };
}

export async function readOldSite(path: string, report: Report): Promise<OldSite> {
  if (statSync(path).isDirectory()) return readOutput(path, report);
  const urls = [...new Set(readSitemap(path, new Set()))];
  if (urls.length === 0) throw new UserError(`${path} lists no address`, FIX);
  return { urls };
}
