// What components and templates share of `context.markdown` and `context.image`.

import { html } from "hono/html";
import type { Context } from "../../theme.ts";

export const imageTag: Context["image"] = (src, { width, alt = "" } = {}) =>
  html`<img src="${src}" alt="${alt}"${width && html` width="${width}"`}>`;

/** So that one line can stand in a heading or a cell. */
export function withoutLoneParagraph(markup: string): string {
  return /^<p>((?:(?!<\/p>).)*)<\/p>\s*$/s.exec(markup)?.[1] ?? markup;
}
