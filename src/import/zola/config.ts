import unidecode from "unidecode";
import { UserError } from "../../common/errors.ts";
import { isLanguage } from "../../words/language.ts";
import type { Place, ReadOptions } from "../model.ts";
import { type Table, tableOf, textOf } from "../site/fields.ts";
import { firstFile, readSettingsFile } from "../site/settings-file.ts";

/** `key` is Zola's name for it, as in `tea.fr.md`, and `prefix` is nothing or `/fr`. */
export type Language = { key: string; tag: string; prefix: string; settings: Table };

export type ZolaConfig = {
  at: Place;
  /** With no slash at its end. */
  url: string;
  timeZone: string;
  main: Language;
  languages: Language[];
};

export function readConfig({ source, report, url, timezone }: ReadOptions): ZolaConfig {
  const file = firstFile(source, ["zola.toml", "config.toml"]);
  if (!file)
    throw new UserError(`${source} has no config.toml or zola.toml`, "name the top folder of the site");
  const settings = readSettingsFile(file, report);
  const mainKey = textOf(settings.default_language) ?? "en";
  const declared = tableOf(settings.languages);
  const languageOf = (key: string): Language => {
    const tag = key.replace("_", "-");
    return {
      key,
      tag: isLanguage(tag) ? (Intl.getCanonicalLocales(tag)[0] as string) : "und",
      prefix: key === mainKey ? "" : `/${key}`,
      settings: { ...settings, ...tableOf(declared[key]) },
    };
  };
  const main = languageOf(mainKey);
  return {
    at: { file, line: 1 },
    url: (url ?? textOf(settings.base_url) ?? "").replace(/\/+$/, ""),
    // Zola takes a date with no offset as UTC.
    timeZone: timezone ?? "UTC",
    main,
    languages: [
      main,
      ...Object.keys(declared)
        .filter((key) => key !== mainKey)
        .map(languageOf),
    ],
  };
}

type Use = "paths" | "taxonomies" | "anchors";

const strategyOf = ({ main }: ZolaConfig, use: Use): string =>
  textOf(tableOf(main.settings.slugify)[use]) ?? "on";

export function slugify(text: string, use: Use, config: ZolaConfig): string {
  const strategy = strategyOf(config, use);
  if (strategy === "on") {
    return unidecode(text)
      .toLowerCase()
      .replace(/[^a-z\d]+/g, "-")
      .replace(/^-|-$/g, "");
  }
  if (use === "anchors") return text.replaceAll(" ", "_");
  return strategy === "safe" ? text.replace(/[ .]+$/, "").replace(/[<>:"/\\|?*]/g, "") : text;
}

/** Outside Latin letters, Zola's table of ASCII spellings and ours do not always agree. */
export const isGuess = (text: string, use: Use, config: ZolaConfig): boolean =>
  strategyOf(config, use) === "on" && /[^\p{ASCII}\p{Script=Latin}\p{P}\p{Z}]/u.test(text);
