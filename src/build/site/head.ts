import { type Config, originOf } from "../../config/schema.ts";
import { urlOfPath } from "../../manifest/manifest.ts";
import { type Html, html } from "../../theme.ts";
import { baseOf } from "../paths.ts";
import { FEED_PATH } from "./feed.ts";

export type PageInfo = {
  path: string;
  /** None on the home page. */
  title?: string;
  description?: string;
  language?: string;
  /** The ActivityPub object that the page shows. */
  objectPath?: string;
  modified?: string;
  /** Keeps the page out of search engines and the sitemap. */
  unlisted?: boolean;
};

/** What machines read of a page. It is ours and not the theme's, so that no theme can break federation. */
export function headOf(page: PageInfo, config: Config): Html {
  const description = page.description ?? config.description;
  const tags = [
    html`<meta charset="utf-8">`,
    html`<meta name="viewport" content="width=device-width, initial-scale=1">`,
    html`<title>${page.title ? `${page.title} · ${config.title}` : config.title}</title>`,
    description && html`<meta name="description" content="${description}">`,
    page.unlisted
      ? html`<meta name="robots" content="noindex">`
      : html`<link rel="canonical" href="${urlOfPath(config.url, page.path)}">`,
    page.objectPath &&
      html`<link rel="alternate" type="application/activity+json" href="${originOf(config) + page.objectPath}">`,
    html`<link rel="alternate" type="application/atom+xml" title="${config.title}" href="${baseOf(config.url) + FEED_PATH}">`,
  ];
  return html`${tags.map((tag) => tag && html`${tag}\n`)}`;
}
