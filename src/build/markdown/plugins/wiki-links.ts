import { slug } from "github-slugger";
import type { Element, ElementContent, Parents, Root, Text } from "hast";
import type { Point } from "unist";
import { element, text } from "../../../common/hast.ts";
import { oneLine } from "../../../common/text.ts";
import { contextOf, type RehypeStep, type RenderContext } from "../context.ts";
import { isVerbatim } from "../text-runs.ts";

// No space just inside the brackets, which leaves the shell's [[ -f x ]] alone.
const WIKI_LINK = /!?\[\[(?!\s)([^[\]|#]*)(?:#([^[\]|]+))?(?:\|([^[\]]+))?(?<![\s[])\]\]/g;

const EMBEDDED =
  /\.(a?png|jpe?g|gif|webp|avif|svg|bmp|tiff?|hei[cf]|mp[34]|m4[av]|webm|mov|og[gav]|wav|flac)$/i;

/** After the bar stands a description, a width such as `300` or `300x200`, or both. */
function embed(src: string, label = ""): Element {
  const [, alt = "", width, height] = /^(.*?)(?:(?:^|\|)\s*(\d+)(?:x(\d+))?)?$/s.exec(label) ?? [];
  return element("img", { src, alt, width, height });
}

function pointIn(node: Text, index: number): Point {
  const { line, column } = node.position?.start ?? { line: 1, column: 1 };
  const lines = node.value.slice(0, index).split("\n");
  return {
    line: line + lines.length - 1,
    column: (lines.length > 1 ? 1 : column) + (lines.at(-1)?.length ?? 0),
  };
}

function linksIn(node: Text, { input, lookups, report, at }: RenderContext): ElementContent[] {
  const parts: ElementContent[] = [];
  let from = 0;
  for (const match of node.value.matchAll(WIKI_LINK)) {
    const [name = "", heading, label] = match.slice(1).map((part) => part && oneLine(part));
    const start = pointIn(node, match.index);
    const file = /\.(?!md$)\w{2,5}$/i.test(name) ? lookups.pathOfFile(name, input.source) : undefined;
    const path = file ?? (name ? lookups.pathOfName(name, input.lang) : heading ? "" : undefined);
    const href = heading ? `${path}#${file ? heading : slug(heading.split("#").at(-1) ?? "")}` : path;
    const shown = label || [name, heading].filter(Boolean).join(" › ");
    const isEmbed = match[0].startsWith("!") && file !== undefined && EMBEDDED.test(name);
    const link = {
      ...(isEmbed ? embed(file, label) : element("a", { href }, [text(shown)])),
      position: { start, end: start },
    };
    if (path === undefined) {
      report.warning(
        at(link),
        `the wiki link ${oneLine(match[0])} leads nowhere`,
        "use a document's file name, id or title; or put it in backticks if it is code",
      );
      continue;
    }
    parts.push(text(node.value.slice(from, match.index)), link);
    from = match.index + match[0].length;
  }
  return [...parts, from === 0 ? node : text(node.value.slice(from))];
}

/** Turns `[[name#heading|label]]` into a link, and `![[pot.png]]` into a picture. Their site paths are then resolved like any other. */
function linkWikiNames(tree: Root, context: RenderContext): void {
  function visit(parent: Parents): void {
    parent.children = parent.children.flatMap((child) => {
      if (child.type === "element" && child.tagName !== "a" && !isVerbatim(child)) visit(child);
      return child.type === "text" && child.value.includes("[[") ? linksIn(child, context) : child;
    });
  }
  visit(tree);
}

export function rehypeWikiLinks(): RehypeStep {
  return (tree, file) => {
    const context = contextOf(file);
    if (context.input.body.includes("[[")) linkWikiNames(tree, context);
  };
}
