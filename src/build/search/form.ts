import { type Context, type Html, html } from "../../theme.ts";

/** The markup that `src/browser/search.js` brings to life. */
export function searchForm(_context: Context): Html {
  return html``;
}
