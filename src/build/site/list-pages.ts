import { baseOf } from "../../common/paths.ts";
import { ACTOR_PATH } from "../../manifest/ids.ts";
import type { Context, Html, Pagination, Post } from "../../theme.ts";
import { homeOf, nameOfLanguage } from "../../words/language.ts";
import { wordsFor } from "../../words/words.ts";
import { fileOf } from "../content/document.ts";
import { type Catalog, onceEach, partsOf } from "./catalog.ts";
import type { Entry } from "./entry.ts";
import type { Page } from "./page.ts";
import { searchForm } from "./search-form.ts";
import type { Views } from "./theme/views.ts";

type List = { posts: Post[]; pagination: Pagination };

const scriptsOf = (entries: readonly Entry[]): string[] =>
  entries.flatMap(({ rendered }) => rendered.scripts);

/** Spreads a list over as many pages as it needs. */
function* paged(
  first: Omit<Page, "body">,
  entries: readonly Entry[],
  { config }: Catalog,
  views: Views,
  body: (list: List, context: Context) => Html,
): Generator<Page> {
  const size = config.postsPerPage;
  const total = Math.max(1, Math.ceil(entries.length / size));
  const pathOf = (number: number): string => (number === 1 ? first.path : `${first.path}page/${number}/`);
  const urlOf = (number: number): string | undefined =>
    number >= 1 && number <= total ? baseOf(config.url) + pathOf(number) : undefined;
  for (let number = 1; number <= total; number++) {
    const shown = entries.slice((number - 1) * size, number * size);
    const pagination = { number, total, newer: urlOf(number - 1), older: urlOf(number + 1) };
    const later = number > 1 && {
      title: [first.title, wordsFor(first.language, config)("pageOf", { number, total })]
        .filter(Boolean)
        .join(" · "),
      objectPath: undefined,
      versions: undefined,
    };
    yield {
      ...first,
      ...later,
      path: pathOf(number),
      scripts: [...(first.scripts ?? []), ...scriptsOf(shown)],
      body: (context) => body({ posts: shown.map(views.post), pagination }, context),
    };
  }
}

function* homePages(catalog: Catalog, views: Views): Generator<Page> {
  const { config, timelines, entries } = catalog;
  const versions = [...timelines.keys()]
    .sort()
    .map((language) => ({ language, path: homeOf(language, config.language) }));
  for (const { language, path } of versions) {
    const intro = entries.find(({ document }) => document.kind === "home" && document.path === path);
    const translations = versions
      .filter((other) => other.path !== path)
      .map((other) => views.translation(other.language, other.path));
    const page = {
      path,
      language,
      versions,
      description: intro?.document.meta.description,
      scripts: intro?.rendered.scripts,
      owner: intro ? { file: fileOf(intro.document.source) } : "the list of posts",
      ...(path === "/"
        ? { objectPath: ACTOR_PATH }
        : { feeds: { path, title: nameOfLanguage(language) }, givesWay: !intro }),
    };
    const isPinned = ({ document }: Entry): number => Number(document.meta.pinned ?? false);
    const posts = timelines.get(language)?.toSorted((a, b) => isPinned(b) - isPinned(a)) ?? [];
    yield* paged(page, posts, catalog, views, (list, { render }) =>
      render("index", {
        ...list,
        translations,
        intro: list.pagination.number === 1 && intro ? views.post(intro).content : undefined,
      }),
    );
  }
}

function* termPages(catalog: Catalog, views: Views): Generator<Page> {
  const { language } = catalog.config;
  for (const term of catalog.tags.values()) {
    const { path, name } = term;
    const page = { path, language, title: name, owner: `the tag "${name}"`, feeds: { path, title: name } };
    yield* paged(page, onceEach(term.entries, language), catalog, views, (list, { render }) =>
      render("tag", { ...list, tag: views.tag(term) }),
    );
  }
  for (const { path, name, entries } of catalog.authors.values()) {
    const author = views.author(name);
    const page = {
      path,
      language,
      title: name,
      description: author.bio,
      owner: `the author "${name}"`,
      givesWay: true,
    };
    yield* paged(page, onceEach(entries, language), catalog, views, (list, { render }) =>
      render("author", { ...list, author }),
    );
  }
  for (const term of catalog.series.values()) {
    const entries = partsOf(term, language).map(({ entry }) => entry);
    const isForeign = entries.every(({ document }) => document.lang !== language);
    yield {
      path: term.path,
      language: (isForeign && entries[0]?.document.lang) || language,
      title: term.name,
      owner: `the series "${term.name}"`,
      givesWay: true,
      scripts: scriptsOf(entries),
      body: ({ render }) =>
        render("series", { series: views.series(term, language), posts: entries.map(views.post) }),
    };
  }
}

/** Every page that no file stands for. */
export function* listPages(catalog: Catalog, views: Views): Generator<Page> {
  const { config, tags, timelines } = catalog;
  const { language } = config;
  const say = wordsFor(language, config);
  yield* homePages(catalog, views);
  yield* termPages(catalog, views);
  for (const { intro, description, ...term } of catalog.sections) {
    const { path, name } = term;
    const page = {
      path,
      language,
      title: name,
      description,
      scripts: intro?.rendered.scripts,
      owner: `the section "${name}"`,
      feeds: { path, title: name },
    };
    yield* paged(page, onceEach(term.entries, language), catalog, views, (list, { render }) =>
      render("section", {
        ...list,
        section: views.tag(term),
        intro: list.pagination.number === 1 && intro ? views.post(intro).content : undefined,
      }),
    );
  }
  if (catalog.notes.length > 0) {
    const page = {
      path: "/notes/",
      language,
      title: say("notes"),
      owner: "the list of notes",
      givesWay: true,
    };
    yield* paged(page, catalog.notes, catalog, views, (list, { render }) => render("notes", list));
  }
  yield {
    path: "/tags/",
    language,
    title: say("tags"),
    owner: "the list of tags",
    body: ({ render }) => render("tags", { tags: [...tags.values()].map(views.tag) }),
  };
  yield {
    path: "/archive/",
    language,
    title: say("archive"),
    owner: "the archive",
    body: ({ render }) => render("archive", { posts: timelines.get(language)?.map(views.post) ?? [] }),
  };
  yield {
    path: "/404.html",
    language,
    title: say("notFound"),
    owner: "the 404 page",
    unlisted: true,
    givesWay: true,
    body: ({ render }) => render("notFound", {}),
  };
  if (config.search) {
    yield {
      path: "/search/",
      language,
      title: say("search"),
      owner: "the search page",
      unlisted: true,
      givesWay: true,
      scripts: ["search"],
      body: (context) => context.render("search", { form: searchForm(context) }),
    };
  }
}
