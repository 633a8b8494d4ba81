import type { Element, Properties, Root } from "hast";
import { eachElement, isElement } from "../../../common/hast.ts";
import { baseOf, decodePath, isExternal } from "../../../common/paths.ts";
import { contextOf, type RehypeStep, type RenderContext, type Size } from "../context.ts";

/** The text column, 44rem. */
const COLUMN = 704;

const NOT_FOR_BROWSERS = /\.(hei[cf]|tiff?|dng)$/i;

function sitePathOf({ src }: Properties, base: string): string | undefined {
  if (typeof src !== "string" || isExternal(src) || !src.startsWith(`${base}/`)) return undefined;
  return src.slice(base.length).replace(/[?#].*/s, "");
}

/** Completes what the author gave, in proportion. A size in percent or in a style is left alone. */
function addSize(properties: Properties, { width, height }: Size): void {
  if (/height\s*:/i.test(String(properties.style ?? ""))) return;
  const given = properties.width ?? properties.height;
  const pixels = Number(String(given ?? width).replace(/px$/, ""));
  if (!(pixels > 0)) return;
  const scale = pixels / (properties.width === undefined && given !== undefined ? height : width);
  properties.width ??= Math.max(1, Math.round(width * scale));
  properties.height ??= Math.max(1, Math.round(height * scale));
}

function sizesOf(properties: Properties, size: Size): string {
  const width = Math.min(Number(properties.width) || size.width, COLUMN);
  return `(max-width: ${width}px) 100vw, ${width}px`;
}

/** Gives the site paths of the images whose variants the tree now names. */
async function decorateImages(
  tree: Root,
  { siteUrl, lookups, report, at }: RenderContext,
): Promise<string[]> {
  const base = baseOf(siteUrl);
  const found: { image: Element; inPicture: boolean }[] = [];
  eachElement(tree, (image, parent) => {
    if (isElement(image, "img")) found.push({ image, inPicture: isElement(parent, "picture") });
  });

  const shown = new Set<string>();
  for (const [index, { image, inPicture }] of found.entries()) {
    const { properties } = image;
    // The first is often on screen, and deferring it delays the paint.
    if (index > 0) properties.loading ??= "lazy";
    const path = sitePathOf(properties, base);
    // The sources of a <picture> may each have a shape of their own.
    const info = path && !inPicture ? await lookups.image(path) : undefined;
    const copy = info?.variants.at(-1)?.path;
    if (path && NOT_FOR_BROWSERS.test(path)) {
      if (copy && copy !== path) properties.src = base + copy;
      else
        report.warning(
          at(image),
          `most browsers cannot show "${decodePath(path)}"`,
          "export it as a JPEG, PNG or WebP",
        );
    }
    if (!path || !info) continue;
    addSize(properties, info);
    if (properties.srcSet || info.variants.length === 0) continue;
    properties.srcSet = info.variants.map((variant) => `${base}${variant.path} ${variant.width}w`).join(", ");
    properties.sizes ??= sizesOf(properties, info);
    shown.add(path);
  }
  return [...shown];
}

/** Gives images their sizes, their resized copies and lazy loading. */
export function rehypeImages(): RehypeStep {
  return async (tree, file) => {
    const context = contextOf(file);
    context.result.images = await decorateImages(tree, context);
  };
}
