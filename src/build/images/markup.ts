import type { Root } from "hast";
import type { RenderContext } from "../markdown/context.ts";

/** Gives the site paths of the images whose variants the tree now names. */
export async function decorateImages(_tree: Root, _context: RenderContext): Promise<string[]> {
  return [];
}
