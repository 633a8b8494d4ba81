import { raw } from "hono/html";
import type { Root as MarkdownRoot } from "mdast";
import remarkRehype from "remark-rehype";
import { type Processor, unified } from "unified";
import type { VFile } from "vfile";
import { baseOf, isExternal } from "../../common/paths.ts";
import type { Config } from "../../config/schema.ts";
import type { ComponentContext } from "../../theme.ts";
import { dateFormatter } from "../../words/dates.ts";
import { directionOf } from "../../words/language.ts";
import { contextOf } from "./context.ts";
import { imageTag, withoutLoneParagraph } from "./snippets.ts";

/** What a component is given besides its call. What it returns goes through the rest of the pipeline. */
export function componentContext(processor: Processor, file: VFile, config: Config): ComponentContext {
  const { input, lookups, say } = contextOf(file);
  const base = baseOf(config.url);
  const url = (path: string): string => (path.startsWith("/") && !isExternal(path) ? base + path : path);
  // Getters, so that a post is rendered again only for the files that it has read.
  const files = Object.keys(config.data).map((name) => [
    name,
    { enumerable: true, get: () => lookups.data(name)?.value },
  ]);
  return {
    site: { title: config.title, description: config.description, url: url("/") },
    page: { url: url(input.path), language: input.lang, direction: directionOf(input.lang) },
    data: Object.defineProperties({}, Object.fromEntries(files)),
    url,
    word: say,
    formatDate: dateFormatter(input.lang, config.timezone),
    image: imageTag,
    markdown(text) {
      const tree = unified()
        .use(remarkRehype, { allowDangerousHtml: true })
        .runSync(processor.parse(String(text)) as MarkdownRoot);
      return raw(withoutLoneParagraph(String(processor.stringify(tree))));
    },
  };
}
