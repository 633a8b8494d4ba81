// Eleventy's data cascade: the site's data, then a layout's, a folder's, a file's, and front matter.
import { join, posix } from "node:path";
import type { SplitFile } from "../../build/content/front-matter-block.ts";
import { scanFolder } from "../../build/content/scan.ts";
import { positionAt } from "../../common/diagnostic.ts";
import type { ReadOptions, Report } from "../model.ts";
import { asFields, listOf, type Table, textOf } from "../site/fields.ts";
import { dataFiles, firstFile, readSettingsFile } from "../site/settings-file.ts";
import { readPost, readText, splitPost } from "../source-text.ts";
import type { Config } from "./config.ts";
import { readScript, statedData } from "./script.ts";

export const DATA_FILE = /\.11tydata\.(json|[cm]?[jt]s|ya?ml)$/;

const ENDINGS = ["json", "yaml", "yml", "js", "cjs", "mjs", "ts"];
const MAX_LAYOUT_DEPTH = 10;

function readData(file: string, report: Report): Table {
  if (!/[jt]s$/.test(file)) return readSettingsFile(file, report);
  const at = { file, line: 1 };
  return statedData(readScript(readText(file, report), at, report).exported, at, report);
}

/** Front matter may be JSON or JavaScript too. Nothing if the file was reported as unreadable. */
export function readTemplate(file: string, report: Report): SplitFile | undefined {
  const text = readPost(file, report);
  if (text === undefined) return undefined;
  const [head, code = ""] = /^\s*---(?:js|json|node)[ \t]*\n(.*?)\n---[ \t]*(?:\n|$)/s.exec(text) ?? [];
  if (!head) return splitPost(file, text.replace(/^(\s*---)ya?ml\b/, "$1"), report);
  const at = { file, line: 2 };
  const isObject = code.trimStart().startsWith("{");
  const script = readScript(isObject ? `export default ${code}` : code, at, report);
  return {
    fields: asFields(statedData(isObject ? script.exported : script.constants, at, report)),
    body: text.slice(head.length),
    linesAbove: positionAt(text, head.length).line - 1,
  };
}

export type Cascade = {
  /** The site's settings, under the names that templates know them by. */
  globals: Table;
  /** The data files that this text names. */
  namedIn(text: string): Table;
  /** What a template inherits, the weakest first. `layout` is the one that its front matter names. */
  inheritedBy(name: string, layout: string | undefined): Table[];
};

export function openCascade(config: Config, { source, report }: ReadOptions): Cascade {
  const tables = new Map<string, Table>();
  const tableIn = (file: string, read: () => Table): Table => {
    if (!tables.has(file)) tables.set(file, read());
    return tables.get(file) ?? {};
  };
  const dataAt = (names: string[]): Table[] =>
    names
      .flatMap((name) => firstFile(source, [name]) ?? [])
      .map((file) => tableIn(file, () => readData(file, report)));
  const beside = (stem: string): Table[] =>
    dataAt([`${stem}.json`, `${stem}.yaml`, ...ENDINGS.map((ending) => `${stem}.11tydata.${ending}`)]);

  function ofLayout(layout: string | undefined, depth = 0): Table[] {
    const names = ["", ".njk", ".liquid", ".html"].flatMap((ending) =>
      config.includes.map((folder) => join(folder, layout + ending)),
    );
    const file = layout && depth < MAX_LAYOUT_DEPTH && firstFile(source, names);
    if (!file) return [];
    const data = tableIn(file, () =>
      Object.fromEntries((readTemplate(file, report)?.fields ?? []).map(({ key, value }) => [key, value])),
    );
    // The rest is for the layout's own use.
    const given = Object.entries(data).filter(([key]) => key === "tags" || key === "permalink");
    return [...ofLayout(textOf(data.layout), depth + 1), Object.fromEntries(given)];
  }

  const { permalink, ...added } = statedData(config.globals, config.at, report);
  const files = ["metadata", "meta", "site"].flatMap((name) =>
    dataAt(ENDINGS.map((ending) => `${config.data}/${name}.${ending}`)).map((table) => [name, table]),
  );
  const computed = dataAt(ENDINGS.map((ending) => `${config.data}/eleventyComputed.${ending}`));
  const data = dataFiles(scanFolder(join(source, config.data), { hidden: false }), report);
  return {
    namedIn: (text) =>
      Object.fromEntries(
        Object.getOwnPropertyNames(data).flatMap((name) => (text.includes(name) ? [[name, data[name]]] : [])),
      ),
    globals: { ...Object.fromEntries(files), ...added },
    inheritedBy(name, layout) {
      const { dir, name: stem } = posix.parse(name);
      const folders = dir
        .split("/")
        .map((folder, index, all) => posix.join(...all.slice(0, index + 1), folder));
      const own = [...new Set([...(dir ? folders : []), posix.join(dir, stem)])].flatMap(beside);
      return [
        ...(permalink === undefined ? [] : [{ permalink }]),
        ...computed.map((eleventyComputed) => ({ eleventyComputed })),
        ...ofLayout(layout ?? listOf(own.map((table) => table.layout)).at(-1)),
        ...own,
      ];
    },
  };
}
