// The tags of the liquid_tags plugin.
import { posix } from "node:path";
import { messageOf } from "../../common/errors.ts";
import { escapeHtml } from "../../common/escape.ts";
import type { BodyTools } from "../folder/site.ts";
import { partFromPictures, picture } from "../hexo/tags.ts";
import { fence, video } from "../site/markup.ts";
import { notebookToMarkdown } from "./notebook.ts";

/** The text of a file that a tag names, from the folder that this setting gives. */
export type ReadIncluded = (setting: "CODE_DIR" | "NOTEBOOK_DIR", name: string) => string | undefined;

type Converter = (words: string[], read: ReadIncluded, tools: BodyTools) => string | undefined;

/** Marks a place that needs one blank line. It is a noncharacter, which no text holds. */
const GAP = "\uFDD9";

const block = (text: string): string => GAP + text + GAP;

/** `{% video path [width height] [poster] %}`, with a path for each format. */
function player(words: string[]): string | undefined {
  const files = words.filter((word) => !/^\d+$/.test(word)).map(escapeHtml);
  const poster = files.find((file) => /\.(png|jpe?g|gif|webp)$/i.test(file));
  const sources = files.filter((file) => file !== poster).map((file) => `<source src="${file}">`);
  if (sources.length === 0) return undefined;
  return `<video controls${poster ? ` poster="${poster}"` : ""}>${sources.join("")}</video>`;
}

/** `{% include_code path [lang:python] [lines:1-9] [title] %}` */
const includedCode: Converter = ([name = "", ...words], read) => {
  const code = read("CODE_DIR", name);
  if (code === undefined) return undefined;
  const option = (key: string): string | undefined =>
    words.find((word) => word.startsWith(`${key}:`))?.slice(key.length + 1);
  const [first = 1, last] = option("lines")?.split("-").map(Number) ?? [];
  const title = words.filter((word) => !/^(lang|lines|codec):|^:\w+:$/.test(word)).join(" ");
  const lines = code.split("\n").slice(first - 1, last);
  return block(
    fence(lines.join("\n"), {
      language: option("lang") ?? posix.extname(name).slice(1),
      title: title.replace(/^["']|["']$/g, "") || posix.basename(name),
    }),
  );
};

/** `{% notebook path [cells[2:9]] %}` */
const notebook: Converter = ([name = "", ...words], read, { attach, report }) => {
  const json = read("NOTEBOOK_DIR", name);
  if (json === undefined) return undefined;
  const [, from, to] = /cells\[(-?\d+)?:(-?\d+)?\]/.exec(words.join("")) ?? [];
  try {
    return block(notebookToMarkdown(json, attach, Number(from ?? 0), to ? Number(to) : undefined));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    report(name, `${name} is no notebook: ${messageOf(error)}`, "correct it, and import into a new folder");
    return undefined;
  }
};

const CONVERTERS = new Map<string, Converter>([
  ["img", (words) => picture({ words })],
  ["video", player],
  ["youtube", ([id]) => id && block(video("youtube", id))],
  ["vimeo", ([id]) => id && block(video("vimeo", id))],
  ["include_code", includedCode],
  ["notebook", notebook],
]);

/** For markdown that holds no code. A tag that cannot be converted is reported, and stays. */
export function convertTags(prose: string, read: ReadIncluded, tools: BodyTools): string {
  const text = prose.replace(
    /\{%\s*(?!literal\b)(\w+)(?:((?:(?!\{%).)*?)%\})?/gs,
    (written, name, markup = "") => {
      const converted = CONVERTERS.get(name)?.(markup.match(/\S+/g) ?? [], read, tools);
      if (converted !== undefined) return converted;
      const why = CONVERTERS.has(name) ? "names no file that can be read" : "is a plugin's tag";
      tools.report(written, `{% ${name} %} ${why}, and stays as text`, "search the new file for it");
      return written;
    },
  );
  return partFromPictures(text.replace(/\n*\uFDD9[\n\uFDD9]*/g, "\n\n"));
}
