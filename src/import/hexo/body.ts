// Finds the tag plugins of a post, which Hexo ran before it read the markdown.
import type { SourceFile } from "../../build/content/scan.ts";
import { pagePath } from "../../common/paths.ts";
import { outsideFences } from "../folder/code.ts";
import type { BodyTools, Page } from "../folder/site.ts";
import { htmlToMarkdown } from "../html/to-markdown.ts";
import { blockHolder, outsideCode } from "../liquid/held-text.ts";
import type { Report } from "../model.ts";
import { listOf } from "../site/fields.ts";
import { figure } from "../site/markup.ts";
import { readPost } from "../source-text.ts";
import { BLOCK_TAGS, INLINE_TAGS, partFromPictures, type Tag, type TagTools, VERBATIM_TAGS } from "./tags.ts";

const TAG = /\{%-?\s*(\w+)((?:(?!%\}|\{%)[\s\S]){0,2000}?)-?%\}/g;
const VERBATIM = new RegExp(
  `\\{%-?\\s*(?<name>${Object.keys(VERBATIM_TAGS).join("|")})\\b(?<markup>[^\\n]*?)-?%\\}(?<code>[\\s\\S]*?)\\{%-?\\s*end\\k<name>\\s*-?%\\}`,
);

const wordsOf = (markup: string): string[] =>
  [...markup.matchAll(/"([^"]*)"|'([^']*)'(?!\S)|\S+/g)].map(
    ([word, double, single]) => double ?? single ?? word,
  );

const tagOf = (name: string, markup: string, body?: string): Tag => ({
  name,
  markup: markup.trim(),
  words: wordsOf(markup),
  body,
});

function dedent(text: string): string {
  const indents = text.match(/^[ \t]*(?=\S)/gm) ?? [];
  const least = indents.reduce((most, { length }) => Math.min(most, length), 100);
  return text.replace(new RegExp(`^[ \\t]{0,${least}}`, "gm"), "");
}

/** For each opening tag that has one, the index of its end tag. */
function pairsOf(tags: readonly RegExpExecArray[]): Map<number, number> {
  const open = new Map<string, number[]>();
  const pairs = new Map<number, number>();
  for (const [index, [, name = ""]] of tags.entries()) {
    const opening = name.startsWith("end") ? open.get(name.slice(3))?.pop() : undefined;
    if (opening !== undefined) pairs.set(opening, index);
    else if (!open.get(name)?.push(index)) open.set(name, [index]);
  }
  return pairs;
}

function convertTags(markdown: string, tools: TagTools): string {
  const blocks = blockHolder();

  function convert(tag: Tag, written: string, isAlone: boolean): string {
    const { name, words, body } = tag;
    const inline = Object.hasOwn(INLINE_TAGS, name) ? INLINE_TAGS[name]?.(tag, tools) : undefined;
    if (inline !== undefined) return inline;
    const block = Object.hasOwn(BLOCK_TAGS, name) ? BLOCK_TAGS[name]?.(tag, tools) : undefined;
    if (block !== undefined) return blocks.hold(block);
    const attributes = Object.fromEntries(words.map((word, index) => [`arg${index + 1}`, word]));
    const isInline = !isAlone && !body?.includes("\n");
    const call = tools.call({ name, attributes, body, isInline }, written);
    return isInline ? call : blocks.hold(call);
  }

  // Code is set aside first, and tags that hold code with it.
  const convertProse = (prose: string, restore: (text: string) => string): string => {
    const tags = [...prose.matchAll(TAG)];
    const pairs = pairsOf(tags);
    let [result, done] = ["", 0];
    for (const [index, { 0: written, 1: name = "", 2: markup = "", index: start }] of tags.entries()) {
      if (start < done) continue;
      const closing = tags[pairs.get(index) ?? -1];
      const end = closing ? closing.index + closing[0].length : start + written.length;
      const inner =
        closing &&
        convertTags(dedent(restore(prose.slice(start + written.length, closing.index))), tools).trim();
      const isAlone =
        /(^|\n)[ \t>]*$/.test(prose.slice(Math.max(0, start - 40), start)) &&
        /^[ \t]*(\n|$)/.test(prose.slice(end, end + 40));
      result += prose.slice(done, start) + convert(tagOf(name, restore(markup), inner), written, isAlone);
      done = end;
    }
    return partFromPictures(result + prose.slice(done));
  };

  const converted = outsideFences(markdown, convertProse, {
    also: VERBATIM,
    finish(held) {
      const { name = "", markup = "", code = "" } = new RegExp(VERBATIM, "y").exec(held)?.groups ?? {};
      const text = VERBATIM_TAGS[name]?.(
        tagOf(name, markup, /^(raw|verbatim)$/.test(name) ? code : dedent(code)),
      );
      return text === undefined ? held : /^`{3}/.test(text) && name !== "raw" ? blocks.hold(text) : text;
    },
  });
  return blocks.place(converted);
}

export function hexoConverter(
  pages: readonly Page[],
  files: readonly SourceFile[],
  codeFolder: string,
  report: Report,
): (page: Page, tools: BodyTools) => string {
  const posts = new Map(
    pages
      .filter(({ kind }) => kind === "post")
      .flatMap((page) => {
        const names = [page.front.title, page.slug, page.name.replace(/^.*?_(posts|drafts)\/|\.\w+$/g, "")];
        return names.map(
          (name) => [name, { title: page.front.title ?? page.slug, path: pagePath(page.url) }] as const,
        );
      }),
  );
  const byName = new Map(files.map((file) => [file.name, file]));
  const codeOf = (name: string): string | undefined => {
    const file = byName.get(`${codeFolder}/${name}`.replace(/\/+/g, "/"));
    return file && readPost(file.absolute, report);
  };
  return ({ body, fields, isMarkdown }, tools) => {
    const photos = listOf(fields.take("photos") ?? fields.take("photo")).map(
      (src) => `${figure({ src })}\n\n`,
    );
    const markdown = isMarkdown ? body : htmlToMarkdown(body);
    const converted = fields.flag("disableNunjucks")
      ? markdown
      : convertTags(markdown, { ...tools, codeOf, postNamed: (name) => posts.get(name) });
    return outsideCode(photos.join("") + converted, tools.relink);
  };
}
