import { baseOf, isExternal } from "../../../common/paths.ts";
import { handleOf } from "../../../config/schema.ts";
import { type Context, type Html, html, type Link, type Props, type Template } from "../../../theme.ts";
import { dateFormatter } from "../../../words/dates.ts";
import { directionOf, homeOf } from "../../../words/language.ts";
import { type Say, wordsFor } from "../../../words/words.ts";
import { type Catalog, onceEach } from "../catalog.ts";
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
};

function usualMenu({ config, entries, tags, groups, notes }: Catalog, language: string, say: Say): Link[] {
  const topPages = entries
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
  return template ? template(props, context, inherited) : html``;
}

/** Gives a function that makes the context of the page at a path. */
export function contextMaker({
  catalog,
  chain,
  assets,
  views,
  avatar,
}: Parts): (path: string, language: string) => Context {
  const { config } = catalog;
  const base = baseOf(config.url);
  const url = (path: string): string => (path.startsWith("/") && !isExternal(path) ? base + path : path);
  const byLanguage = new Map<string, Omit<Context, "page" | "render">>();

  function inLanguage(language: string): Omit<Context, "page" | "render"> {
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
    };
  }

  return (path, language) => {
    const shared = byLanguage.get(language) ?? inLanguage(language);
    byLanguage.set(language, shared);
    const context: Context = {
      ...shared,
      page: { url: url(path), language, direction: directionOf(language) },
      render: (name, props) => renderWith(chain, name, props, context),
    };
    return context;
  };
}
