import { html } from "hono/html";
import * as v from "valibot";
import { baseOf, pagePath, pathProblem } from "../../common/paths.ts";
import type { Config } from "../../config/schema.ts";
import type { Context, Post } from "../../theme.ts";
import { directionOf } from "../../words/language.ts";
import type { Page } from "./page.ts";

const pagesSchema = v.array(
  v.object(
    {
      path: v.pipe(
        v.string("must be text"),
        v.check(
          (path) => !pathProblem(path),
          (issue) => pathProblem(issue.input) ?? "",
        ),
      ),
      title: v.string("must be text"),
      description: v.optional(v.string("must be text")),
      body: v.nonNullish(v.any(), "must be markup"),
    },
    "must have a path, a title and a body",
  ),
  "must give a list",
);

/** The pages that the config's `pages` gives. To a theme each is a page like any other. It throws what that function does. */
export async function madePages({ pages, language, url }: Config, context: Context): Promise<Page[]> {
  if (!pages) return [];
  const result = v.safeParse(pagesSchema, await pages(context));
  if (!result.success)
    throw new Error(
      `${v.getDotPath(result.issues[0])?.replace(/^/, "item ") ?? "it"} ${result.issues[0].message}`,
    );
  return Promise.all(
    result.output.map(async ({ title, description = "", body, ...made }): Promise<Page> => {
      const [path, content] = [pagePath(made.path), await html`${body}`];
      const page: Post = {
        title,
        description,
        url: baseOf(url) + path,
        language,
        direction: directionOf(language),
        content,
        excerpt: content,
        isNote: false,
        pinned: false,
        draft: false,
        hasMore: false,
        readingMinutes: 0,
        authors: [],
        tags: [],
        headings: [],
        translations: [],
        extra: {},
      };
      return {
        path,
        language,
        title,
        description: description || undefined,
        owner: "the config's pages",
        body: ({ render }) => render("page", { page }),
      };
    }),
  );
}
