import { isDeepStrictEqual } from "node:util";
import * as v from "valibot";
import { type Config, configSchema } from "../../config/schema.ts";
import type { ImportedSettings, Place, Report } from "../model.ts";
import type { ComponentLines } from "./components.ts";

/** Leaves out, and reports, each setting that our config would refuse. */
export function soundSettings(settings: ImportedSettings, at: Place, report: Report): ImportedSettings {
  const given: ImportedSettings = JSON.parse(JSON.stringify(settings));
  const sound = Object.entries(given).filter(([name, value]) => {
    if (value === "" || isDeepStrictEqual(value, {})) return false;
    const [issue] = v.safeParse(configSchema, { [name]: value }).issues ?? [];
    if (issue)
      report(
        at,
        `the setting ${name}, ${JSON.stringify(value)}, was left out`,
        `set it by hand: it ${issue.message}`,
      );
    return !issue;
  });
  return Object.fromEntries(sound);
}

/** What must change in a config that exists. */
export function settingsToChange(settings: ImportedSettings, config: Config): ImportedSettings {
  const wanted: Record<string, unknown> = v.parse(configSchema, settings);
  const holds = (value: unknown, present: unknown): boolean =>
    typeof value === "object" && value !== null
      ? Object.entries(value).every(([key, inner]) => holds(inner, Object(present)[key]))
      : value === present;
  return Object.fromEntries(
    Object.entries(settings).filter(
      ([name, value]) =>
        !holds(typeof value === "object" ? value : wanted[name], config[name as keyof Config]),
    ),
  );
}

/** As a person would write it in a config. */
export function settingLines(settings: ImportedSettings): string[] {
  return JSON.stringify(settings, null, 2)
    .split("\n")
    .slice(1, -1)
    .map((line) => line.replace(/^(\s*)"(?!__proto__)([a-z_]\w*)":/i, "$1$2:").replace(/(?<![{[,])$/, ","));
}

export function configFile(settings: ImportedSettings, components: ComponentLines): string {
  return [
    'import { defineConfig } from "postrider";',
    ...components.above,
    "",
    "export default defineConfig({",
    ...settingLines(settings),
    ...components.settings,
    // The plain components read no file, so a build may keep what they rendered.
    ...(components.settings.length > 0 ? ["  cache: { inputs: [] },"] : []),
    "});",
    "",
  ].join("\n");
}
