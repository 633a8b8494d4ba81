import type { Element, Root } from "hast";
import { messageOf } from "../../../common/errors.ts";
import { shortHash } from "../../../common/hash.ts";
import {
  become,
  codeOfLanguage,
  eachElement,
  element,
  isElement,
  text,
  textOf,
} from "../../../common/hast.ts";
import { oneLine, shorten } from "../../../common/text.ts";
import { contextOf, type RehypeStep, type RenderContext } from "../context.ts";
import { prefixIds } from "../ids.ts";
import { labelsOf, readDiagram } from "../mermaid-source.ts";
import { parseElement } from "../parse-html.ts";

const SUPPORTED = /^(graph|flowchart|stateDiagram|sequenceDiagram|classDiagram|erDiagram|xychart)\b/;
const MAX_LINES = 500;
/** With `&`, one line makes thousands, and laying them out takes minutes. */
const MAX_EDGES = 500;
const COLOURS = { bg: "var(--background, Canvas)", fg: "var(--text, CanvasText)", transparent: true };

/** A style in an inline SVG applies to the whole page, and this one asks Google for a font. */
function confine(css: string, scope: string): string {
  return oneLine(
    css
      .replace(/@import url\(.*?\);|\/\*.*?\*\//gs, "")
      .replace(/([^{}]+)(\{[^{}]*\})/g, (_, selectors: string, rules: string) => {
        const scoped = selectors
          .split(",")
          .map((name) => (name.trim() === "svg" ? scope : `${scope} ${name}`));
        return scoped.join(",") + rules;
      }),
  );
}

/** A fill that the author chose is the same in both colour schemes, so the text on it must be too. */
function inkForFill(group: Element): void {
  const shape = group.children.find((child) => child.type === "element");
  const hex = /^#([\da-f]{3}|[\da-f]{6})$/i.exec(String(shape?.properties.fill))?.[1];
  if (!hex) return;
  const pairs = hex.length === 3 ? [...hex].map((digit) => digit + digit) : (hex.match(/../g) ?? []);
  const [red = 0, green = 0, blue = 0] = pairs.map((pair) => Number.parseInt(pair, 16));
  group.properties.style = `--_text:${red * 0.3 + green * 0.59 + blue * 0.11 > 128 ? "#000" : "#fff"}`;
}

async function draw(written: string, number: number, { say }: RenderContext): Promise<Element> {
  const { source, title, description } = readDiagram(written);
  if (!SUPPORTED.test(source))
    throw new Error(`"${source.split(/\s/, 1)[0]}" is not a kind that we can draw`);
  if (source.split("\n").length > MAX_LINES) throw new Error(`it has more than ${MAX_LINES} lines`);
  const { parseMermaid, renderMermaidSVG } = await import("beautiful-mermaid");
  const isGraph = /^(graph|flowchart|stateDiagram)/.test(source);
  if (isGraph && (source.split(/\s&\s/).length > MAX_EDGES || parseMermaid(source).edges.length > MAX_EDGES))
    throw new Error(`it has more than ${MAX_EDGES} edges`);
  const svg = await parseElement(renderMermaidSVG(source, { ...COLOURS, padding: 8 }));

  const scope = `diagram-${shortHash(source).slice(0, 8)}`;
  const labels = new Set<string>();
  eachElement(svg, (node) => {
    if (isElement(node, "style"))
      node.children = [text(confine(node.children.map(textOf).join(""), `.${scope}`))];
    else if (node.tagName === "text") labels.add(oneLine(node.children.map(textOf).join(" ")));
    else if (node.tagName === "g") inkForFill(node);
  });
  if (labels.size === 0) throw new Error("nothing in it was understood");
  const drawn = [...labels].join(" ");
  const lost = labelsOf(source).find((label) =>
    label.match(/\p{L}+/gu)?.some((word) => !drawn.includes(word)),
  );
  if (lost) throw new Error(`its label "${shorten(lost, 40)}" was not understood`);
  prefixIds(svg, `diagram:${number}-`);
  const name = `${title || say("diagram")}: ${description || [...labels].join(", ")}`;
  Object.assign(svg.properties, { className: [scope], role: "img", ariaLabel: name });
  // It shrinks with the page while its text can be read, and then scrolls.
  svg.properties.style += `;min-width:${Math.round(Number(svg.properties.width) * 0.7)}px`;
  return element("div", { className: ["diagram"], tabIndex: 0 }, [svg]);
}

/** Turns `mermaid` fences into inline SVG in the page's own colours. */
async function drawDiagrams(tree: Root, context: RenderContext): Promise<void> {
  const fences: Element[] = [];
  eachElement(tree, (node) => {
    if (node.tagName === "pre" && codeOfLanguage(node, "mermaid")) fences.push(node);
  });
  for (const [index, pre] of fences.entries()) {
    try {
      become(pre, await draw(textOf(pre), index + 1, context));
    } catch (error) {
      context.report.warning(
        context.at(pre),
        `the diagram is shown as code: ${messageOf(error)}`,
        "write a flowchart, or a state, sequence, class, ER or XY diagram; export any other as an image",
      );
    }
  }
}

export function rehypeDiagrams(): RehypeStep {
  return async (tree, file) => {
    const context = contextOf(file);
    if (/mermaid/i.test(context.input.body)) await drawDiagrams(tree, context);
  };
}
