// Sorts a project's files into templates, copies and the rest.
import { posix } from "node:path";
import type { SourceFile } from "../../build/content/scan.ts";
import { isTooling, isUnder, reportFiles, siteFiles } from "../liquid/site-files.ts";
import type { ReadOptions } from "../model.ts";
import type { Config } from "./config.ts";
import { DATA_FILE } from "./data.ts";

export type Sorted = {
  templates: SourceFile[];
  /** `path` is under the output. */
  copies: (SourceFile & { path: string })[];
  /** Those that come over only if a page links to them. */
  others: SourceFile[];
};

const TEMPLATE = /\.(md|markdown|html|njk|liquid)$/i;
const OTHER_TEMPLATE = /\.(11ty\.[cm]?[jt]sx?|webc|hbs|mustache|ejs|haml|pug|mdx)$/;

function copyOf(name: string, { copies, input, formats }: Config): string | undefined {
  const inner = isUnder(name, input) ? posix.relative(input, name) : name;
  const copy = copies.find(({ from }) => isUnder(name, from));
  if (!copy) {
    const isFormat =
      formats.includes(posix.extname(name).slice(1)) && !TEMPLATE.test(name) && !OTHER_TEMPLATE.test(name);
    return isFormat && (input === "." || inner !== name) ? inner : undefined;
  }
  if (copy.to === undefined) return inner;
  const isPattern = /[*{]/.test(copy.from);
  const isIntoFolder = isPattern || (copy.from === name && /(^|\/)\.?$/.test(copy.to));
  return posix
    .join("/", copy.to, isIntoFolder ? posix.basename(name) : posix.relative(copy.from, name))
    .slice(1);
}

export function sortFiles(config: Config, { source, report }: ReadOptions): Sorted {
  const { input, output, data, includes, ignored } = config;
  const sorted: Sorted = { templates: [], copies: [], others: [] };
  const theme: SourceFile[] = [];
  const unread: SourceFile[] = [];
  const passedOver: SourceFile[] = [];
  const tooling: SourceFile[] = [];
  const files = siteFiles(source, (name) => name === output, report);
  const stems = new Set(
    files.filter(({ name }) => TEMPLATE.test(name)).map(({ name }) => name.replace(/\.\w+$/, "")),
  );
  for (const file of files) {
    const { name } = file;
    const { dir, name: stem, ext } = posix.parse(name);
    const path = copyOf(name, config);
    if (isTooling(name)) {
      if (path) tooling.push(file);
      continue;
    }
    if (path) sorted.copies.push({ ...file, path });
    // The config may name these folders in a way that we cannot read.
    const usual = /^(.*\/)?_(includes|layouts|partials|data)(?=\/)/.exec(name)?.[0];
    const folder = [...includes, data].find((one) => isUnder(name, one)) ?? usual;
    const isData =
      DATA_FILE.test(name) ||
      (/^\.(json|yaml)$/.test(ext) && (stem === posix.basename(dir) || stems.has(posix.join(dir, stem))));
    if (folder && !theme.some((one) => one.name === `${folder}/`))
      theme.push({ ...file, name: `${folder}/` });
    if (folder || isData) continue;
    if (input !== "." && !isUnder(name, input)) {
      if (TEMPLATE.test(name) && !path) passedOver.push(file);
    } else if (ignored.some((one) => isUnder(name, one))) {
      if (TEMPLATE.test(name)) passedOver.push(file);
    } else if (TEMPLATE.test(name)) sorted.templates.push(file);
    else if (OTHER_TEMPLATE.test(name)) unread.push(file);
    else if (!path) sorted.others.push(file);
  }
  reportFiles(
    theme,
    "layouts, includes and data were left out",
    "Postrider has a theme of its own; copy what you still need",
    report,
  );
  reportFiles(
    unread,
    "templates in these languages are not read",
    "import their results with `import feed`, or rewrite them",
    report,
  );
  reportFiles(
    passedOver,
    "templates that Eleventy ignored, or that lie outside its input folder, were left out",
    "copy to content/ what you need",
    report,
  );
  reportFiles(tooling, "tooling was not copied", "nothing, unless readers need one of them", report);
  return sorted;
}
