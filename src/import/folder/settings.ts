import * as v from "valibot";
import { UserError } from "../../common/errors.ts";
import { configSchema } from "../../config/schema.ts";
import { isLanguage } from "../../words/language.ts";
import { type Address, addressOf } from "../liquid/links.ts";
import type { ReadOptions } from "../model.ts";
import { firstFile } from "../site/settings-file.ts";

export function configOf(source: string, names: readonly string[], generator: string): string {
  const file = firstFile(source, names);
  if (file) return file;
  throw new UserError(
    `${source} has no ${names[0]}`,
    `name the folder that holds the ${generator} site's config`,
  );
}

type Stated = { url?: string; base?: string; timezone?: string; language?: string };

/** What every URL and date depends on: from the flags, else from the config `file`. */
export function basicsOf(
  stated: Stated,
  file: string,
  { url, timezone, report }: ReadOptions,
): { address: Address; timezone: string; language: string } {
  const at = { file, line: 1 };
  const address = url ? addressOf(url) : addressOf(stated.url, stated.base);
  if (!address.origin) {
    report(
      at,
      "the site's address is not stated, so feed ids cannot be kept",
      "import into a new folder with --url",
    );
  }
  const zone = timezone ?? stated.timezone ?? "UTC";
  if (!v.safeParse(configSchema, { timezone: zone }).success) {
    throw new UserError(
      `${file}: "${zone}" is not a time zone`,
      "give one with --timezone, such as Europe/Paris",
    );
  }
  const language = stated.language?.replace("_", "-") ?? "";
  return {
    address,
    timezone: zone,
    language: isLanguage(language) && language !== "default" ? language : "en",
  };
}
