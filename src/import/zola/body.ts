import { slug as githubSlug } from "github-slugger";
import type { Nodes } from "mdast";
import { decodePath } from "../../common/paths.ts";
import type { Report } from "../model.ts";
import { loosenHtml } from "../site/html-blocks.ts";
import { editMarkdown, linkTo, rewriteFileLinks } from "../site/tree/links.ts";
import type { Shortcodes } from "../site/tree/own-shortcodes.ts";
import type { PlacedPage } from "../site/tree/pages.ts";
import { complainerFor } from "../site/tree/shortcodes.ts";
import { slugify, type ZolaConfig } from "./config.ts";
import type { ZolaPage } from "./pages.ts";
import { expandShortcodes } from "./shortcodes.ts";

type Page = PlacedPage<ZolaPage>;

const wordsOf = (node: Nodes): string =>
  "children" in node
    ? node.children.map(wordsOf).join("")
    : "value" in node && node.type !== "html"
      ? node.value
      : "";

/** Zola's ids differ from ours at punctuation, so a heading that the site links to states its old one. */
function keepAnchors(body: string, linked: ReadonlySet<string>, config: ZolaConfig): string {
  const oldId = (words: string): string | undefined => {
    const id = slugify(words, "anchors", config);
    return linked.has(id) && id !== githubSlug(words) && !/\{.*#.*\}$/.test(words) ? id : undefined;
  };
  // Parsing is slow, and few posts need it.
  if (!body.match(/(?<=^#+ ).*/gm)?.some((line) => oldId(line.replace(/`|\]\(.*?\)|\[/g, "").trim())))
    return body;
  return editMarkdown(body, (node) => {
    if (node.type !== "heading") return undefined;
    const [id, end] = [oldId(wordsOf(node)), node.children.at(-1)?.position?.end.offset];
    return id && end ? { start: end, end, text: ` {#${id}}` } : undefined;
  });
}

/** Gives a function that turns a page's text into our markdown. */
export function bodyConverter(
  pages: readonly Page[],
  config: ZolaConfig,
  shortcodes: Shortcodes,
  report: Report,
): (page: Page) => string {
  const byName = new Map(pages.map((page) => [`@/${page.zola.name}`, page]));
  const linked = new Set(pages.flatMap(({ body }) => body.match(/(?<=#)[\p{L}\d_-]+/gu) ?? []));
  return (page) => {
    const expanded = expandShortcodes(page, shortcodes.converterFor(page), report);
    const body = rewriteFileLinks(
      expanded === page.body ? expanded : loosenHtml(expanded, false),
      (target) => {
        if (!target.startsWith("@/")) return undefined;
        const found = byName.get(decodePath(target).normalize("NFC"));
        if (!found)
          complainerFor(page, report)(page.body.indexOf(target))(`${target} is no page`, "correct the link");
        return found && linkTo(found);
      },
    );
    return keepAnchors(body, linked, config);
  };
}
