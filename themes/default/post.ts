import {
  type Context,
  type Heading,
  type Html,
  html,
  type Link,
  type Post,
  type Template,
} from "postrider/theme";
import { translationLinks } from "./byline.ts";

/** Nests each heading under the last one above it in rank. */
function outline(headings: Heading[]): Html {
  const sections: [Heading, ...Heading[]][] = [];
  for (const heading of headings) {
    const open = sections.at(-1);
    if (open && heading.depth > open[0].depth) open.push(heading);
    else sections.push([heading]);
  }
  return html`<ol>${sections.map(
    ([{ id, text }, ...below]) =>
      html`<li><a href="#${id}">${text}</a>${below.length > 0 && outline(below)}</li>`,
  )}</ol>`;
}

function contents({ headings }: Post, { word }: Context): Html | false {
  return (
    headings.length > 0 &&
    html`<nav class="contents" aria-label="${word("contents")}"><details${headings.length <= 12 && html` open`}><summary>${word("contents")}</summary>${outline(headings)}</details></nav>`
  );
}

function pager(
  label: string,
  before: (Link & { hint: string }) | undefined,
  after: (Link & { hint: string }) | undefined,
): Html | undefined {
  const link = (rel: string, to: typeof before): Html | undefined =>
    to && html`<a rel="${rel}" href="${to.url}"><small>${to.hint}</small> <bdi>${to.label}</bdi></a>`;
  return (
    (before ?? after) &&
    html`<nav class="pager" aria-label="${label}">${link("prev", before)}${link("next", after)}</nav>`
  );
}

function backlinks({ backlinks: links = [] }: Post, { word }: Context): Html | false {
  return (
    links.length > 0 &&
    html`<nav class="backlinks" aria-label="${word("backlinks")}"><p>${word("backlinks")}</p><ul>${links.map(({ url, label }) => html`<li><a href="${url}"><bdi>${label}</bdi></a></li>`)}</ul></nav>\n`
  );
}

function postFooter({ tags, updated, license }: Post, { word, formatDate }: Context): Html {
  return html`<footer class="post-footer">${[
    tags.length > 0 &&
      html`<ul class="terms">${tags.map(({ url, name }) => html`<li><a class="p-category" rel="tag" href="${url}">${name}</a></li>`)}</ul>`,
    updated &&
      html`<p>${word("updated")} <time class="dt-updated" datetime="${updated}">${formatDate(updated)}</time></p>`,
    license &&
      html`<p>${word("license")}: ${license.url ? html`<a rel="license" href="${license.url}">${license.label}</a>` : license.label}</p>`,
  ]}</footer>`;
}

export const post: Template<"post"> = ({ post, newer, older, comments }, context) => {
  const { word, render } = context;
  const { series } = post;
  // In a series, the way on is its next part and not whatever was published next.
  const onward =
    series && series.parts.length > 1
      ? pager(
          word("series"),
          series.previous && {
            ...series.previous,
            hint: `${word("previous")} · ${word("part", { part: series.previous.part })}`,
          },
          series.next && {
            ...series.next,
            hint: `${word("next")} · ${word("part", { part: series.next.part })}`,
          },
        )
      : pager(
          word("morePosts"),
          newer && { url: newer.url, label: newer.title, hint: word("newer") },
          older && { url: older.url, label: older.title, hint: word("older") },
        );
  return html`<article class="post h-entry">
<header>
${series && html`<p class="kicker"><a href="${series.url}">${series.name}</a> · ${word("part", { part: series.part })}</p>`}
<h1 class="${post.isNote ? "sr-only" : "p-name"}">${post.title}</h1>
${render("byline", { post })}${translationLinks(post.translations, context)}
<data class="u-url" value="${post.url}"></data>
</header>
${contents(post, context)}
<div class="prose e-content">
${post.content}
</div>
${postFooter(post, context)}
${backlinks(post, context)}${comments}
</article>
${onward}`;
};

export const page: Template<"page"> = ({ page, comments }, context) => html`<article class="post">
<header><h1>${page.title}</h1>${translationLinks(page.translations, context)}</header>
${contents(page, context)}
<div class="prose">
${page.content}
</div>
${backlinks(page, context)}${comments}
</article>`;
