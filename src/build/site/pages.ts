import type { Config } from "../../config/schema.ts";
import { ACTOR_PATH } from "../../manifest/ids.ts";
import type { Html, Pagination, Post, Theme } from "../../theme.ts";
import { fileOf } from "../content/document.ts";
import { formOf } from "../fediverse/rendering.ts";
import type { Output, Owner } from "../output/output.ts";
import type { Entry } from "./entry.ts";
import { headOf, type PageInfo } from "./head.ts";
import { groupByTag } from "./tags.ts";
import { createContext, postView, tagView } from "./theme-context.ts";

type Page = PageInfo & { body: Html; owner: Owner };

/** Lays out every page with the theme and adds it to the output. Gives those that search engines should know. */
export async function addPages(
  entries: readonly Entry[],
  config: Config,
  theme: Theme,
  output: Output,
): Promise<PageInfo[]> {
  const { templates } = theme;
  const context = createContext(config, entries, theme, output);
  const ofKind = (kind: string): Entry[] => entries.filter(({ document }) => document.kind === kind);
  const posts = ofKind("post");
  const tags = groupByTag(posts);
  const views = new Map(entries.map((entry) => [entry, postView(entry, tags, context)]));
  const viewsOf = (some: readonly Entry[]): Post[] => some.flatMap((entry) => views.get(entry) ?? []);
  const postViews = viewsOf(posts);

  function documentPage(entry: Entry, body: Html): Page {
    const { document, title, description, identity } = entry;
    return {
      path: document.path,
      title,
      description,
      language: document.lang,
      objectPath: formOf(document, config) ? identity.objectPath : undefined,
      modified: document.updated ?? document.date,
      unlisted: document.path === "/404.html",
      owner: { file: fileOf(document.source), at: document.positions.path ?? document.positions.slug },
      body,
    };
  }

  function* paged(
    first: string,
    all: Post[],
  ): Generator<{ path: string; posts: Post[]; pagination: Pagination }> {
    const size = config.postsPerPage;
    const total = Math.max(1, Math.ceil(all.length / size));
    const pathOf = (number: number): string => (number === 1 ? first : `${first}page/${number}/`);
    const urlOf = (number: number): string | undefined =>
      number >= 1 && number <= total ? context.url(pathOf(number)) : undefined;
    for (let number = 1; number <= total; number++) {
      const pagination = { number, total, newer: urlOf(number - 1), older: urlOf(number + 1) };
      yield { path: pathOf(number), posts: all.slice((number - 1) * size, number * size), pagination };
    }
  }

  function* pages(): Generator<Page> {
    for (const [index, entry] of posts.entries()) {
      const post = postView(entry, tags, context);
      yield documentPage(
        entry,
        templates.post({ post, newer: postViews[index - 1], older: postViews[index + 1] }, context),
      );
    }
    const [home, ...otherHomes] = ofKind("home");
    for (const entry of [...ofKind("page"), ...otherHomes]) {
      yield documentPage(entry, templates.page({ page: postView(entry, tags, context) }, context));
    }

    for (const { path, ...list } of paged("/", postViews)) {
      const isHome = path === "/";
      yield {
        path,
        title: isHome ? undefined : `Page ${list.pagination.number}`,
        objectPath: isHome ? ACTOR_PATH : undefined,
        owner: isHome && home ? { file: fileOf(home.document.source) } : "the list of posts",
        body: templates.index(
          { ...list, intro: isHome && home ? views.get(home)?.content : undefined },
          context,
        ),
      };
    }
    for (const group of tags.values()) {
      const tag = tagView(group, context);
      for (const { path, ...list } of paged(group.path, viewsOf(group.entries))) {
        yield {
          path,
          title: tag.name,
          owner: `the tag "${tag.name}"`,
          body: templates.tag({ tag, ...list }, context),
        };
      }
    }
    const allTags = [...tags.values()].map((group) => tagView(group, context));
    yield {
      path: "/tags/",
      title: "Tags",
      owner: "the list of tags",
      body: templates.tags({ tags: allTags }, context),
    };
    yield {
      path: "/archive/",
      title: "Archive",
      owner: "the archive",
      body: templates.archive({ posts: postViews }, context),
    };
    // The author's own 404 page wins.
    if (output.isFree("/404.html")) {
      yield {
        path: "/404.html",
        title: "Not found",
        unlisted: true,
        owner: "the 404 page",
        body: templates.notFound({}, context),
      };
    }
  }

  const listed: PageInfo[] = [];
  for (const { body, owner, ...page } of pages()) {
    const props = {
      head: headOf(page, config),
      body,
      language: page.language ?? config.language,
      url: context.url(page.path),
    };
    output.add(page.path, { data: String(await templates.layout(props, context)) }, owner);
    if (!page.unlisted) listed.push(page);
  }
  return listed;
}
