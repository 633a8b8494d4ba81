import { existsSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import type { Field } from "../../build/content/front-matter-block.ts";
import { UserError } from "../../common/errors.ts";
import { type Address, addressOf } from "../liquid/links.ts";
import { isUnder } from "../liquid/site-files.ts";
import type { Place, ReadOptions } from "../model.ts";
import { asFields, listOf, type Table, tableOf, textOf } from "../site/fields.ts";
import { firstFile, readSettingsFile } from "../site/settings-file.ts";

export type Config = {
  at: Place;
  values: Table;
  /** The folder that Jekyll read. */
  folder: string;
  address: Address;
  timeZone: string;
  language: string;
  collections: Map<string, Table>;
};

function zoneOf(written: string | undefined, at: Place): string {
  try {
    Intl.DateTimeFormat("en", { timeZone: written });
    return written ?? "UTC";
  } catch {
    throw new UserError(`${at.file}: "${written}" is no time zone`, "give --timezone, such as Europe/Paris");
  }
}

export function readConfig({ source, report, url, timezone }: ReadOptions): Config {
  const file = firstFile(source, ["_config.yml", "_config.yaml", "_config.toml"]);
  if (!file && !existsSync(join(source, "_posts")))
    throw new UserError(`${source} has no _config.yml and no _posts`, "name the folder of a Jekyll site");
  const at = { file: file ?? source, line: 1 };
  const values = file ? readSettingsFile(file, report) : {};
  const folder = join(source, textOf(values.source) ?? "");
  if (
    relative(source, folder).startsWith("..") ||
    !statSync(folder, { throwIfNoEntry: false })?.isDirectory()
  )
    throw new UserError(`${at.file}: its source, ${values.source}, is no folder of the site`, "correct it");

  const baseurl = textOf(values.baseurl);
  const flagged = addressOf(url);
  const address = flagged.base ? flagged : addressOf(url ?? textOf(values.url), baseurl);
  if (!address.origin)
    report(
      at,
      "the site names no url, so feed readers may show old posts again",
      "import into a new folder with --url",
    );
  const zone = timezone ?? textOf(values.timezone);
  if (!zone)
    report(
      at,
      "the site names no time zone, so UTC was taken",
      "if it was built in another, dates in URLs may differ: give --timezone",
    );
  const collections = Array.isArray(values.collections)
    ? listOf(values.collections).map((name) => [name, {}] as const)
    : Object.entries(tableOf(values.collections)).map(([name, one]) => [name, tableOf(one)] as const);
  return {
    at,
    values,
    folder,
    address,
    timeZone: zoneOf(zone, at),
    language:
      textOf(values.default_lang ?? values.lang ?? values.locale ?? values.language)?.replace("_", "-") ??
      "en",
    collections: new Map(collections),
  };
}

/** The `defaults` of a file, the most specific last. */
export function defaultsOf(name: string, type: string, { values }: Config): Field[] {
  return [values.defaults]
    .flat()
    .map((rule) => {
      const scope = tableOf(tableOf(rule).scope);
      const path = textOf(scope.path)?.replace(/^\.?\/?$/, "") ?? "";
      return {
        path,
        only: textOf(scope.type)?.replace(/^(post|page|draft)$/, "$1s"),
        given: tableOf(tableOf(rule).values),
      };
    })
    .filter(({ path, only }) => (!path || isUnder(name, path)) && (!only || only === type))
    .sort((a, b) => a.path.length - b.path.length || Number(Boolean(a.only)) - Number(Boolean(b.only)))
    .flatMap(({ given }) => asFields(given));
}
