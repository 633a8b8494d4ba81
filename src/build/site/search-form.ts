import { type Context, type Html, html } from "../../theme.ts";

/** The markup that `src/browser/search.js` brings to life. */
export function searchForm({ url, word }: Context): Html {
  return html`<search class="search" data-root="${url("/")}" data-found="${word("searchResults", { count: "{count}" })}" data-nothing="${word("searchNothing")}" data-unavailable="${word("searchUnavailable")}">
<form action="${url("/search/")}">
<input type="search" name="q" aria-label="${word("search")}" dir="auto" autocomplete="off" autocapitalize="none" maxlength="200">
<button type="submit">${word("search")}</button>
</form>
<noscript><p><a href="${url("/archive/")}">${word("searchNeedsScript")}</a></p></noscript>
<p class="search-status" role="status"></p>
<ol class="search-results"></ol>
<button class="search-more" type="button" hidden>${word("searchMore")}</button>
</search>`;
}
