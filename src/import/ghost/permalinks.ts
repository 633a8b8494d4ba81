import { existsSync } from "node:fs";
import { join } from "node:path";
import { parseDocument } from "yaml";
import { isoInZone } from "../../build/content/time-zone.ts";
import { pagePath } from "../../common/paths.ts";
import type { ReadOptions } from "../model.ts";
import { readText } from "../source-text.ts";
import { type Export, type Post, rowsOf, textAt } from "./export.ts";

/** From `routes.yaml` if it is among the uploads. Before Ghost 2 it was a setting. */
export function patternOf({ setting }: Export, { uploads, report }: ReadOptions): string {
  const file = ["settings", "content/settings"]
    .map((folder) => uploads && join(uploads, folder, "routes.yaml"))
    .find((one) => one && existsSync(one));
  const usual = setting("permalinks") || "/:slug/";
  if (!file) return usual;
  const routes = parseDocument(readText(file, report));
  const collections =
    routes.errors.length > 0 ? [] : rowsOf(Object.values(Object(routes.toJS()?.collections)));
  const main = collections.find(({ filter }) => !filter) ?? collections[0];
  const pattern = (main && textAt(main, "permalink").replace("{globals.permalinks}", usual)) || usual;
  if (!main || collections.some(({ permalink }) => permalink !== main.permalink)) {
    report(
      { file, line: 1 },
      `these routes name no single permalink, so every post is at ${pattern}`,
      "check the URLs with --old-site, and correct `path`",
    );
  }
  return pattern;
}

export function pathOfPost(
  { row, tags, authors }: Post,
  pattern: string,
  date: number,
  timeZone: string,
): string {
  const [year, month, day] = isoInZone(date, timeZone).slice(0, 10).split("-");
  const author = authors[0]?.slug;
  const values = {
    ...{ year, month, day, author, id: textAt(row, "id"), slug: textAt(row, "slug") },
    primary_author: author,
    primary_tag: tags[0]?.slug,
  };
  return pagePath(
    pattern.replace(/:(\w+)|\{(\w+)\}/g, (_, old, name) => textAt(values, old ?? name) || "all"),
  );
}
