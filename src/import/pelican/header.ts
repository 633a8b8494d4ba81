import { posix } from "node:path";
import type { Field, SplitFile } from "../../build/content/front-matter-block.ts";
import type { SourceFile } from "../../build/content/scan.ts";
import { eachElement, textOf } from "../../common/hast.ts";
import { linesIn } from "../../common/text.ts";
import { parseHtml } from "../html/to-markdown.ts";
import type { Report } from "../model.ts";
import { asFields, type Table, tableOf } from "../site/fields.ts";
import { readPost, splitPost } from "../source-text.ts";
import type { Config } from "./config.ts";

const MARKDOWN_KEY = /^ {0,3}([\w-]+):(.*(?:\n(?: {4}|\t)[ \t]*\S.*)*)(?:\n|$)/gmy;
const RST_KEY = /^:([\w -]+):((?: .*)?(?:\n[ \t]+\S.*)*)(?:\n+|$)/gmy;
const RST_TITLE =
  /^(?:\s*\n|\.\. .*\n)*(?:([!-/:-@[-`{-~])\1+[ \t]*\n)?(.*\S.*)\n([!-/:-@[-`{-~])\3+[ \t]*(?:\n+|$)/;

/** Lines of keys from `start` on. A value may go on in indented lines. */
function keyLines(text: string, start: number, pattern: RegExp): SplitFile {
  let end = start;
  const fields = [...text.slice(start).matchAll(pattern)].map(([written, key = "", lines = ""]): Field => {
    const value = lines.trim().replace(/\s*\n\s*/g, /^(tags|authors)$/i.test(key) ? ", " : " ");
    const line = linesIn(text.slice(0, end)) + 1;
    end += written.length;
    return { key, value, literal: value, at: { line, column: 1 } };
  });
  return { fields, body: text.slice(end), linesAbove: linesIn(text.slice(0, end)) };
}

function splitRst(text: string): SplitFile {
  const found = RST_TITLE.exec(text);
  const split = keyLines(text, found?.[0].length ?? 0, RST_KEY);
  const title = found?.[2]?.trim().replace(/``(.+?)``|\\(.)/g, "$1$2");
  return { ...split, fields: [...asFields({ title }), ...split.fields] };
}

function splitHtml(text: string): SplitFile {
  const [head = ""] = /^[\s\S]*?<body[^>]*>/i.exec(text) ?? [];
  const keys: Table = {};
  eachElement(parseHtml(head, {}), (node) => {
    const { name, content } = node.properties;
    if (node.tagName === "title") keys.title = textOf(node);
    if (node.tagName === "meta" && name) keys[name === "keywords" ? "tags" : String(name)] = content;
  });
  return { fields: asFields(keys), body: text.slice(head.length), linesAbove: linesIn(head) };
}

function splitMarkdown(file: string, text: string, report: Report): SplitFile | undefined {
  const [opening] = /^\s*---[ \t]*\n/.exec(text) ?? [];
  if (!opening) return keyLines(text, /^\n*/.exec(text)?.[0].length ?? 0, MARKDOWN_KEY);
  // Between dashes it is YAML only for a plugin. Pelican itself reads lines of keys.
  const split = splitPost(file, text, () => {}) ?? keyLines(text, opening.length, MARKDOWN_KEY);
  if (split.fields.length === 0) return splitPost(file, text, report);
  return { ...split, body: split.body.replace(/^---[ \t]*(?=\n)/, "") };
}

/** What `EXTRA_PATH_METADATA` says of a file and the folders above it. */
export const extraMetadata = (name: string, config: Config): Table =>
  Object.assign(
    {},
    ...Object.entries(tableOf(config.get("EXTRA_PATH_METADATA")))
      .filter(([path]) => `${name}/`.startsWith(posix.join(path, "/")))
      .map(([, keys]) => tableOf(keys)),
  );

/** The header, after what the config and the file's name say. */
export function splitArticle(
  { name, absolute }: SourceFile,
  config: Config,
  report: Report,
): SplitFile | undefined {
  const text = readPost(absolute, report);
  if (text === undefined) return undefined;
  const split = /\.rst$/i.test(name)
    ? splitRst(text)
    : /\.html?$/i.test(name)
      ? splitHtml(text)
      : splitMarkdown(absolute, text, report);
  const groupsOf = (setting: string, subject: string): Table => ({
    ...config.regExp(setting, config.text(setting) ?? "", "y")?.exec(subject)?.groups,
  });
  const folder = config.get("USE_FOLDER_AS_CATEGORY") ? posix.basename(posix.dirname(`/${name}`)) : "";
  const inherited = [
    tableOf(config.get("DEFAULT_METADATA")),
    extraMetadata(name, config),
    { category: folder },
    groupsOf("PATH_METADATA", name),
    groupsOf("FILENAME_METADATA", posix.parse(name).name),
  ].flatMap(asFields);
  return (
    split && { ...split, fields: [...inherited, ...split.fields].filter(({ value }) => (value ?? "") !== "") }
  );
}
