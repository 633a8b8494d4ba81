// What machines read of a page. It is ours and not the theme's, so that no theme can break federation.

import { escapeHtml } from "../../common/escape.ts";
import { baseOf } from "../../common/paths.ts";
import { type Config, handleOf, originOf } from "../../config/schema.ts";
import { ACTOR_PATH } from "../../manifest/ids.ts";
import { urlOfPath } from "../../manifest/manifest.ts";
import { type Html, raw } from "../../theme.ts";
import { absoluteUrl } from "../markdown/urls.ts";
import { detailsOfAuthor } from "./catalog.ts";
import type { Entry } from "./entry.ts";
import { FEED_FORMATS } from "./feed-formats.ts";
import type { Page } from "./page.ts";
import type { Assets } from "./theme/assets.ts";

export type HeadParts = {
  config: Config;
  assets: Assets;
  cards: Cards;
  icon: string | undefined;
  avatar: string | undefined;
};

type Tags = (string | false | undefined)[];

function tag(name: "meta" | "link" | "script", attributes: Record<string, string>): string {
  const written = Object.entries(attributes).map(([key, value]) => ` ${key}="${escapeHtml(value)}"`);
  return `<${name}${written.join("")}>${name === "script" ? "</script>" : ""}`;
}

const property = (name: string, content: string | number | undefined): string | undefined =>
  content ? tag("meta", { property: name, content: String(content) }) : undefined;

function preview(page: Page, { config, cards, avatar }: HeadParts): Tags {
  const { entry } = page;
  const url = urlOfPath(config.url, page.path);
  const post = entry?.document.kind === "post" ? entry.document : undefined;
  const card = entry && cards.get(entry);
  const large = card ? urlOfPath(config.url, card.path) : entry?.image && absoluteUrl(entry.image.href, url);
  const creator = post?.meta.authors?.[0] ?? config.author?.name;
  return [
    property("og:type", post ? "article" : "website"),
    property("og:site_name", config.title),
    property("og:title", page.title ?? config.title),
    property("og:description", page.description ?? config.description),
    property("og:url", url),
    property("og:locale", page.language.replaceAll("-", "_")),
    property("og:image", large ?? (avatar && urlOfPath(config.url, avatar))),
    property("og:image:width", card?.width),
    property("og:image:height", card?.height),
    property("og:image:alt", card && page.title),
    property("article:published_time", post?.date),
    property("article:modified_time", post?.updated),
    ...((post && entry?.tags) || []).map((name) => property("article:tag", name)),
    tag("meta", { name: "twitter:card", content: large ? "summary_large_image" : "summary" }),
    tag("meta", {
      name: "fediverse:creator",
      content: (creator && detailsOfAuthor(creator, config).fediverse) || `@${handleOf(config)}`,
    }),
  ];
}

function alternates({ objectPath, versions = [], feeds }: Page, config: Config): Tags {
  const lists = [
    ...(feeds ? [{ ...feeds, title: `${feeds.title} · ${config.title}` }] : []),
    { path: "/", title: config.title },
  ];
  return [
    objectPath &&
      tag("link", {
        rel: "alternate",
        type: "application/activity+json",
        href: originOf(config) + objectPath,
      }),
    ...(versions.length > 1 ? versions : []).map(({ language, path }) =>
      tag("link", { rel: "alternate", hreflang: language, href: urlOfPath(config.url, path) }),
    ),
    ...lists.flatMap(({ path, title }) =>
      FEED_FORMATS.map(({ name, file, type }) =>
        tag("link", {
          rel: "alternate",
          type,
          title: `${title} (${name})`,
          href: baseOf(config.url) + path + file,
        }),
      ),
    ),
  ];
}

/** Adds the page's scripts to the output, and gives their site paths. */
export function scriptsOf({ scripts = [] }: Page, assets: Assets): string[] {
  return [...new Set(["fediverse", ...scripts])].sort().map(assets.script);
}

export function headOf(page: Page, parts: HeadParts): Html {
  const { config, assets, icon } = parts;
  const base = baseOf(config.url);
  const description = page.description ?? config.description;
  const tags: Tags = [
    tag("meta", { charset: "utf-8" }),
    tag("meta", { name: "viewport", content: "width=device-width, initial-scale=1" }),
    `<title>${escapeHtml(page.title ? `${page.title} · ${config.title}` : config.title)}</title>`,
    description && tag("meta", { name: "description", content: description }),
    page.unlisted || page.noindex
      ? tag("meta", { name: "robots", content: "noindex" })
      : tag("link", {
          rel: "canonical",
          href: page.canonical?.startsWith("http")
            ? page.canonical
            : urlOfPath(config.url, page.canonical ?? page.path),
        }),
    ...alternates(page, config),
    ...(page.unlisted ? [] : preview(page, parts)),
    // Mastodon verifies a link by the account's `url`, or by its id where the two are on different hosts.
    ...[...new Set([originOf(config) + ACTOR_PATH, config.url, ...config.me])].map((href) =>
      tag("link", { rel: "me", href }),
    ),
    icon && tag("link", { rel: "icon", href: base + icon }),
    tag("link", { rel: "stylesheet", href: base + assets.stylesheet() }),
    ...scriptsOf(page, assets).map((path) => tag("script", { type: "module", src: base + path })),
  ];
  return raw(`${tags.filter(Boolean).join("\n")}\n`);
}

/** What link previews show in place of a post's own `image`, if it has one. */
export type Cards = Map<Entry, { path: string; width: number; height: number }>;
