import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import * as v from "valibot";
import { DiagnosticsError } from "../../../common/errors.ts";
import { suggest } from "../../../common/suggest.ts";
import { importUserModule } from "../../../config/import-user-module.ts";
import { configFileIn, positionOfSetting } from "../../../config/load.ts";
import type { Props, Theme } from "../../../theme.ts";

/** A theme and all that it extends, the most specific first. */
export type ThemeChain = (Theme & { folder: URL })[];

const MAX_CHAIN = 20;

const TEMPLATES = Object.keys({
  layout: 0,
  header: 0,
  footer: 0,
  index: 0,
  post: 0,
  page: 0,
  postCard: 0,
  byline: 0,
  pagination: 0,
  tags: 0,
  tag: 0,
  notes: 0,
  section: 0,
  author: 0,
  series: 0,
  archive: 0,
  search: 0,
  notFound: 0,
} satisfies Record<keyof Props, 0>);

const BUILT_IN: Record<string, () => Promise<{ default: Theme }>> = {
  default: () => import("../../../../themes/default/index.ts"),
  plain: () => import("../../../../themes/plain/index.ts"),
};

const themeSchema = v.strictObject({
  extends: v.optional(v.unknown()),
  templates: v.optional(v.record(v.string(), v.function())),
  folder: v.optional(v.instance(URL)),
  styles: v.optional(v.array(v.string())),
  variables: v.optional(v.record(v.pipe(v.string(), v.regex(/^--[\w-]+$/)), v.string())),
});

export function themeError(root: string, cause: string, fix: string): DiagnosticsError {
  const file = configFileIn(root) ?? "themes";
  return new DiagnosticsError([
    { severity: "error", file, ...positionOfSetting(root, ["theme"]), cause, fix },
  ]);
}

function check(theme: unknown, root: string): Theme {
  const [issue] = v.safeParse(themeSchema, theme).issues ?? [];
  if (issue) {
    const cause = `the theme's "${v.getDotPath(issue) ?? "default export"}" is wrong: ${issue.message}`;
    throw themeError(
      root,
      cause,
      "a theme may have extends, templates, folder, styles and variables (whose names start with --)",
    );
  }
  const unknown = Object.keys((theme as Theme).templates ?? {}).find((name) => !TEMPLATES.includes(name));
  if (unknown) {
    const meant = suggest(unknown, TEMPLATES);
    throw themeError(
      root,
      `"${unknown}" is not a template`,
      meant ? `did you mean "${meant}"?` : `use one of ${TEMPLATES.join(", ")}`,
    );
  }
  return theme as Theme;
}

async function find(theme: string | Theme, root: string, beside: URL): Promise<ThemeChain[number]> {
  if (typeof theme !== "string") return { folder: beside, ...check(theme, root) };
  const builtIn = Object.hasOwn(BUILT_IN, theme) ? BUILT_IN[theme] : undefined;
  if (builtIn) return { folder: beside, ...(await builtIn()).default };
  const folder = join(root, "themes", theme);
  const file = ["index.ts", "index.js", "index.mjs"].map((name) => join(folder, name)).find(existsSync);
  if (!file)
    throw themeError(
      root,
      `there is no theme "${theme}"`,
      `name "default" or "plain", or write themes/${theme}/index.ts`,
    );
  return {
    folder: pathToFileURL(`${folder}/`),
    ...check((await importUserModule(root, file)).default, root),
  };
}

export async function loadTheme(setting: string | Theme, root: string): Promise<ThemeChain> {
  const chain: ThemeChain = [];
  for (
    let next: string | Theme | false = setting;
    next !== false;
    next = chain.at(-1)?.extends ?? "default"
  ) {
    if (chain.length === MAX_CHAIN)
      throw themeError(root, "the theme extends itself", 'let it extend "default" or "plain"');
    chain.push(await find(next, root, chain.at(-1)?.folder ?? pathToFileURL(join(root, "themes/"))));
  }
  const missing = TEMPLATES.filter(
    (name) => name !== "section" && !chain.some(({ templates = {} }) => name in templates),
  );
  if (missing.length > 0) {
    throw themeError(
      root,
      `the theme lacks the templates ${missing.join(", ")}`,
      'add them, or let it extend "plain"',
    );
  }
  return chain;
}
