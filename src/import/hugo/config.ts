import { basename, join } from "node:path";
import { scanFolder } from "../../build/content/scan.ts";
import { UserError } from "../../common/errors.ts";
import { isLanguage } from "../../words/language.ts";
import type { Place, ReadOptions } from "../model.ts";
import { isTable, listOf, type Table, tableOf, textOf } from "../site/fields.ts";
import { firstFile, readSettingsFile } from "../site/settings-file.ts";

/** One language of the site, with the settings that hold for it. */
export type Language = {
  /** Hugo's name for it, as in `tea.fr.md`. */
  key: string;
  tag: string;
  /** What its URLs start with: nothing, or `/fr`. */
  prefix: string;
  timeZone: string;
  /** Keys are in lower case, at every depth. */
  settings: Table;
};

export type HugoConfig = { at: Place; url?: string; main: Language; languages: Language[] };

const ENDINGS = ["toml", "yaml", "yml", "json"];

export const lowerKeys = (table: Table): Table =>
  Object.fromEntries(
    Object.entries(table).map(([key, value]) => [
      key.toLowerCase(),
      isTable(value) ? lowerKeys(value) : value,
    ]),
  );

/** The value at a path such as `params.author.name`. */
export const valueAt = (table: Table, path: string): unknown =>
  path.split(".").reduce<unknown>((value, key) => tableOf(value)[key], table);

export const isOn = (value: unknown): boolean => textOf(value) === "true";

function merge(under: Table, over: Table): Table {
  const merged = Object.entries(over).map(([key, value]) => [
    key,
    isTable(value) ? merge(tableOf(under[key]), value) : value,
  ]);
  return { ...under, ...Object.fromEntries(merged) };
}

/** In `config/`, a file's name is the key that its settings go under, and may name a language. */
function underName(name: string, table: Table): Table {
  const [key = "", language] = basename(name).toLowerCase().split(".").slice(0, -1);
  const isWhole = key === "hugo" || key === "config" || Object.keys(table).join() === key;
  const settings = isWhole ? table : { [key]: table };
  if (!language) return settings;
  return { languages: { [language]: key === "languages" ? table : settings } };
}

function readSettings({ source, report }: ReadOptions): { file: string; settings: Table } {
  const top = firstFile(
    source,
    ["hugo", "config"].flatMap((name) => ENDINGS.map((ending) => `${name}.${ending}`)),
  );
  const others = ["_default", "production"]
    .flatMap((folder) => scanFolder(join(source, "config", folder), { hidden: false }))
    .filter(({ name }) => ENDINGS.some((ending) => name.endsWith(`.${ending}`)));
  const file = top ?? others[0]?.absolute;
  if (!file)
    throw new UserError(`${source} has no hugo.toml or config.toml`, "name the top folder of the site");
  const read = (one: string): Table => lowerKeys(readSettingsFile(one, report));
  const tables = others.map(({ name, absolute }) => underName(name, read(absolute)));
  return { file, settings: tables.reduce(merge, top ? read(top) : {}) };
}

export function readConfig(options: ReadOptions): HugoConfig {
  const { file, settings } = readSettings(options);
  const at = { file, line: 1 };
  const declared = tableOf(settings.languages);
  const named = textOf(settings.defaultcontentlanguage)?.toLowerCase() ?? "en";
  const keys = Object.keys(declared);
  const mainKey = keys.length === 0 || keys.includes(named) ? named : (keys[0] as string);

  function timeZoneOf(own: Table): string {
    const timeZone = options.timezone ?? textOf(own.timezone) ?? "UTC";
    try {
      new Intl.DateTimeFormat("en", { timeZone });
      return timeZone;
    } catch {
      throw new UserError(`${file}: "${timeZone}" is no time zone`, "give --timezone, such as Europe/Paris");
    }
  }

  function languageOf(key: string): Language {
    const own = merge(settings, tableOf(declared[key]));
    const code = (textOf(own.locale) ?? textOf(own.languagecode))?.replace("_", "-");
    // The key comes first for a translation, so that its home page stays at /fr/.
    const tag = (key === mainKey ? [code, key] : [key, code]).find((one) => one && isLanguage(one));
    const hasPrefix = key !== mainKey || (isOn(settings.defaultcontentlanguageinsubdir) && keys.length > 0);
    if (key !== mainKey && own.baseurl !== settings.baseurl) {
      options.report(at, `"${key}" had a host of its own, and is now under /${key}/`, "redirect that host");
    }
    return {
      key,
      tag: Intl.getCanonicalLocales(tag ?? (key === mainKey ? "en" : "und"))[0] as string,
      prefix: hasPrefix ? `/${key}` : "",
      timeZone: timeZoneOf(own),
      settings: listOf(settings.disablelanguages).includes(key) ? { ...own, disabled: true } : own,
    };
  }
  const main = languageOf(mainKey);
  const url = options.url ?? textOf(main.settings.baseurl);
  return {
    at,
    url: url && /^https?:\/\//.test(url) ? url.replace(/\/*$/, "/") : undefined,
    main,
    languages: [main, ...keys.filter((key) => key !== mainKey).map(languageOf)],
  };
}
