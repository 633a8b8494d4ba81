import { existsSync, globSync, statSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { UserError } from "../../common/errors.ts";
import { ignoreList } from "../liquid/site-files.ts";
import type { Place, ReadOptions } from "../model.ts";
import { isTable, listOf, type Table, tableOf, textOf } from "../site/fields.ts";
import { firstFile, readSettingsFile } from "../site/settings-file.ts";
import { readText } from "../source-text.ts";
import { COMPUTED, readScript, type Script } from "./script.ts";

/** A passthrough copy: a file, folder or pattern of the project, and perhaps its place in the output. */
export type Copy = { from: string; to?: string };

/** Folders are relative to the project, with forward slashes. */
export type Config = {
  at: Place;
  input: string;
  output: string;
  data: string;
  includes: string[];
  ignored: string[];
  /** What the config ignores only under a condition, such as drafts in production. */
  doubtful: string[];
  pathPrefix?: string;
  /** `liquid`, `njk` or `false`. */
  markdownEngine: string;
  htmlEngine: string;
  /** Endings of files that are copied, since they are named as templates. */
  formats: string[];
  copies: Copy[];
  /** The options of each use of the feed plugin. */
  feeds: Table[];
  globals: Table;
};

const tidy = (...parts: string[]): string => posix.join(".", ...parts).replace(/\/$/, "");

function copiesOf(script: Script, { file }: Place, { report }: ReadOptions): Copy[] {
  return script.callsOf("addPassthroughCopy").flatMap(({ line, values: [given] }) => {
    const pairs = isTable(given) ? Object.entries(given) : [[given, undefined]];
    return pairs.flatMap(([from, to]) => {
      if (typeof from === "string" && to !== COMPUTED && !/^(\.\/)?(node_modules|\.\.)\//.test(from))
        return { from: tidy(from), to: typeof to === "string" ? to : undefined };
      report(
        { file, line },
        "this passthrough copy was not made",
        "copy its files to public/ if you need them",
      );
      return [];
    });
  });
}

/** The folder that holds the includes, or one with a usual name. */
function guessInput(source: string, at: Place, { report }: ReadOptions): string {
  const [includes] = globSync("{.,*,*/*}/{_includes,_layouts,_data}", {
    cwd: source,
    exclude: ["node_modules"],
  }).sort((a, b) => a.length - b.length);
  const usual = ["src", "content", "site"].find((name) => existsSync(join(source, name)));
  const input = (includes ? dirname(includes).replaceAll("\\", "/") : usual) ?? ".";
  report(
    at,
    `the input folder is computed, so "${input}" was taken`,
    "if that is wrong, write it as plain text, and import into a new folder",
  );
  return input;
}

export function readConfig(options: ReadOptions): Config {
  const { source, report } = options;
  if (!statSync(source).isDirectory())
    throw new UserError(`${source} is not a folder`, "name the folder of an Eleventy site");
  const file = firstFile(source, [
    ".eleventy.js",
    ...["js", "mjs", "cjs", "ts"].flatMap((ending) => [`eleventy.config.${ending}`, `.eleventy.${ending}`]),
  ]);
  const at = { file: file ?? source, line: 1 };
  const script = readScript(file ? readText(file, report) : "", at, report);
  if (file)
    report(
      at,
      "the config was read, not run: its plugins, filters and shortcodes do not come over",
      "nothing for feeds, code colours and images, which are built in",
    );
  const manifest = firstFile(source, ["package.json"]);
  const commands = manifest ? Object.values(tableOf(readSettingsFile(manifest, report).scripts)) : [];
  const flag = (name: string): string | undefined =>
    new RegExp(`eleventy.* --${name}[= ]["']?([^\\s"']+)`).exec(
      String(commands.find((one) => /eleventy/.test(String(one)))),
    )?.[1];

  const setting = (name: string, ...found: unknown[]): string | undefined => {
    const value = found.find((one) => one !== undefined);
    if (value === COMPUTED)
      report(
        at,
        `${name} is computed, so its default was taken`,
        "write it as plain text, and import into a new folder",
      );
    return textOf(value);
  };
  const stated = (name: string): string | undefined => setting(name, script.valuesOf(name)[0]);
  const dirs = script.valuesOf("dir");
  const folders: Table = dirs.find(isTable) ?? (dirs.includes(COMPUTED) ? { input: COMPUTED } : {});
  const folder = (name: string, method: string): string | undefined =>
    setting(`the ${name} folder`, flag(name), script.callsOf(method)[0]?.values[0], folders[name]);
  const given = [flag("input"), script.callsOf("setInputDirectory")[0]?.values[0], folders.input].find(
    Boolean,
  );
  const input = tidy(given === COMPUTED ? guessInput(source, at, options) : (textOf(given) ?? "."));
  if (input.startsWith("..") || !existsSync(join(source, input)))
    throw new UserError(`${at.file}: its input, ${input}, is no folder of the site`, "correct it");

  const ignoreLists = [".gitignore", ".eleventyignore", tidy(input, ".eleventyignore")].flatMap((name) =>
    ignoreList(source, name, report),
  );
  const firstOf = (name: string): unknown[] => script.callsOf(name).map(({ values }) => values[0]);
  const ignores = script.callsOf("ignores.add");
  for (const { line } of ignores.filter(({ values }) => values[0] === COMPUTED))
    report(
      { ...at, line },
      "what this ignores is computed, so it came over",
      "make drafts of the files that it meant",
    );
  const ignoredWhere = (isConditional: boolean): string[] =>
    listOf(ignores.flatMap((call) => (call.isConditional === isConditional ? call.values[0] : [])));
  return {
    at,
    input,
    output: tidy(folder("output", "setOutputDirectory") ?? "_site"),
    data: tidy(input, folder("data", "setDataDirectory") ?? "_data"),
    includes: listOf([
      folder("layouts", "setLayoutsDirectory"),
      folder("includes", "setIncludesDirectory") ?? "_includes",
    ]).map((name) => tidy(input, name)),
    ignored: [...ignoreLists, ...ignoredWhere(false)],
    doubtful: ignoredWhere(true),
    pathPrefix: flag("pathprefix") ?? stated("pathPrefix"),
    markdownEngine: stated("markdownTemplateEngine") ?? "liquid",
    htmlEngine: stated("htmlTemplateEngine") ?? "liquid",
    formats: [...script.valuesOf("templateFormats"), ...firstOf("TemplateFormats")].flatMap((one) =>
      listOf(one, /,/),
    ),
    copies: copiesOf(script, at, options),
    feeds: script
      .callsOf("addPlugin")
      .map(({ values }) => tableOf(values[1]))
      .filter(({ outputPath, collection }) => outputPath || collection),
    globals: Object.fromEntries(
      script
        .callsOf("addGlobalData")
        .flatMap(({ values: [key, value] }) => (typeof key === "string" ? [[key, value]] : [])),
    ),
  };
}
