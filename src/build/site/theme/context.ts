import { baseOf, isExternal } from "../../../common/paths.ts";
import { handleOf } from "../../../config/schema.ts";
import type { Data } from "../../../theme.ts";
import { type Context, type Html, html, type Link, type Props, type Template } from "../../../theme.ts";
import { dateFormatter } from "../../../words/dates.ts";
import { directionOf, homeOf } from "../../../words/language.ts";
import { type Say, wordsFor } from "../../../words/words.ts";
import { imageTag } from "../../markdown/snippets.ts";
import { type Catalog, isListed, onceEach } from "../catalog.ts";
import { FEED_FORMATS } from "../feed-formats.ts";
import { followButton } from "../interact.ts";
import type { Assets } from "./assets.ts";
import type { ThemeChain } from "./load.ts";
import type { Views } from "./views.ts";

const MAX_PAGES_IN_MENU = 4;

type Parts = {
  catalog: Catalog;
  chain: ThemeChain;
  assets: Assets;
  views: Views;
  avatar: string | undefined;
  data: Data;
  /** Renders markdown for the page at a path. */
  markdown(text: string, path: string, language: string): Html;
};

type Shared = Omit<Context, "page" | "render" | "markdown" | "image">;

function usualMenu(
  { config, entries, tags, groups, notes, sections }: Catalog,
  language: string,
  say: Say,
): Link[] {
  const topPages = entries
    .filter((entry) => isListed(entry) && !sections.some(({ intro }) => intro === entry))
    .filter(
      ({ document }) =>
        document.kind === "page" && document.lang === config.language && /^\/[^/]+\/$/.test(document.path),
    )
    .toReversed()
    .slice(0, MAX_PAGES_IN_MENU)
    .flatMap(({ document }) =>
      onceEach(
        groups
          .get(document.group)
          ?.filter((other) => [language, config.language].includes(other.document.lang)) ?? [],
        language,
      ),
    );
  return [
    { label: say("archive"), url: "/archive/" },
    ...(tags.size > 0 ? [{ label: say("tags"), url: "/tags/" }] : []),
    ...(notes.length > 0 ? [{ label: say("notes"), url: "/notes/" }] : []),
    ...sections.map(({ name, path }) => ({ label: name, url: path })),
    ...topPages.map(({ title, document }) => ({ label: title, url: document.path })),
    ...(config.search ? [{ label: say("search"), url: "/search/" }] : []),
  ];
}

function renderWith<Name extends keyof Props>(
  chain: ThemeChain,
  name: Name,
  props: Props[Name],
  context: Context,
): Html {
  const index = chain.findIndex(({ templates }) => templates?.[name]);
  const template = chain[index]?.templates?.[name] as Template<Name> | undefined;
  const inherited = (others = props): Html => renderWith(chain.slice(index + 1), name, others, context);
  if (template) return template(props, context, inherited);
  // A theme from before there were sections shows one like a tag.
  return "section" in props
    ? html`${props.intro}${context.render("tag", { ...props, tag: props.section })}`
    : html``;
}

/** Gives a function that makes the context of the page at a path. */
export function contextMaker({
  catalog,
  chain,
  assets,
  views,
  avatar,
  data,
  markdown,
}: Parts): (path: string, language: string) => Context {
  const { config } = catalog;
  const base = baseOf(config.url);
  const url = (path: string): string => (path.startsWith("/") && !isExternal(path) ? base + path : path);
  const [notes, tags] = [catalog.notes.map(views.post), [...catalog.tags.values()].map(views.tag)];
  const posts = catalog.posts.filter(({ document }) => !document.isNote).map(views.post);
  const byLanguage = new Map<string, Shared>();

  function inLanguage(language: string): Shared {
    const word = wordsFor(language, config);
    const home = catalog.timelines.has(language) ? homeOf(language, config.language) : "/";
    return {
      site: {
        title: config.title,
        description: config.description,
        url: url(home),
        feed: url(home + FEED_FORMATS[0].file),
        author: views.author(config.author?.name ?? config.title),
        avatar: avatar && url(avatar),
        menu: (config.menu ?? usualMenu(catalog, language, word)).map((link) => ({
          ...link,
          url: url(link.url),
        })),
        handle: `@${handleOf(config)}`,
        follow: followButton(config, word),
      },
      url,
      asset: (name) => url(assets.themeFile(name)),
      formatDate: dateFormatter(language, config.timezone),
      word,
      data,
      posts,
      notes,
      tags,
    };
  }

  return (path, language) => {
    const shared = byLanguage.get(language) ?? inLanguage(language);
    byLanguage.set(language, shared);
    const context: Context = {
      ...shared,
      page: { url: url(path), language, direction: directionOf(language) },
      render: (name, props) => renderWith(chain, name, props, context),
      markdown: (text) => markdown(String(text), path, language),
      image: (src, options) => markdown(String(imageTag(src, options)), path, language),
    };
    return context;
  };
}
