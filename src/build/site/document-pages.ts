import { html } from "hono/html";
import type { Html } from "../../theme.ts";
import { pathOfReplies } from "../../thread/pages.ts";
import { fileOf } from "../content/document.ts";
import type { Catalog } from "./catalog.ts";
import { isListed } from "./catalog.ts";
import type { CommentsMaker } from "./comments.ts";
import type { Entry } from "./entry.ts";
import { formOf } from "./federated-form.ts";
import type { Page } from "./page.ts";
import type { Views } from "./theme/views.ts";

/** The rest of a long thread. To a theme each is a page whose text is a link to the post. */
function replyPages(entry: Entry, further: readonly (Html | undefined)[], views: Views): Page[] {
  return further.map((comments, index) => ({
    path: pathOfReplies(entry.document.path, index + 2),
    language: entry.document.lang,
    owner: { file: fileOf(entry.document.source) },
    title: entry.title,
    unlisted: true,
    givesWay: true,
    body({ render }) {
      const post = views.post(entry);
      const link = html`<p><a href="${post.url}">${post.title}</a></p>`;
      return render("page", {
        page: { ...post, content: link, excerpt: link, headings: [], translations: [] },
        comments,
      });
    },
  }));
}

/** The page of each post and page. */
export function* documentPages(
  { config, entries, timelines, groups, sections }: Catalog,
  views: Views,
  commentsOf: CommentsMaker,
): Generator<Page> {
  const neighbours = new Map<Entry, (Entry | undefined)[]>();
  for (const [language, posts] of timelines) {
    for (const [index, post] of posts.entries()) {
      if (post.document.lang === language) neighbours.set(post, [posts[index - 1], posts[index + 1]]);
    }
  }

  const homes = new Set<string>();
  const intros = new Set(sections.map(({ intro }) => intro));
  const inSections = new Set(sections.flatMap((section) => section.entries));
  for (const entry of entries) {
    const { document, title, description, identity, rendered } = entry;
    if (intros.has(entry)) continue;
    // The list of posts shows the first home document. A second goes on, to be reported as a clash.
    if (document.kind === "home" && !homes.has(document.path)) {
      homes.add(document.path);
      continue;
    }
    yield {
      path: document.path,
      language: document.lang,
      owner: { file: fileOf(document.source), at: document.positions.path ?? document.positions.slug },
      title,
      description,
      entry,
      objectPath: formOf(document, config) ? identity.objectPath : undefined,
      versions: groups
        .get(document.group)
        ?.filter(isListed)
        .map((other) => ({ language: other.document.lang, path: other.document.path })),
      scripts: rendered.scripts,
      unlisted: document.path === "/404.html",
      noindex: document.meta.unlisted || document.meta.noindex,
      canonical: document.meta.canonical,
      body({ render }) {
        const [post, comments] = [views.post(entry), commentsOf(entry)[0]];
        if (document.kind !== "post" && !inSections.has(entry))
          return render("page", { page: post, comments });
        const [newer, older] = neighbours.get(entry)?.map((other) => other && views.post(other)) ?? [];
        return render("post", { post, newer, older, comments });
      },
    };
  }
  for (const entry of entries) yield* replyPages(entry, commentsOf(entry).slice(1), views);
}
