import { type Context, type Html, html, type Props, type Template } from "postrider/theme";
import { translationLinks } from "./byline.ts";

export const postCard: Template<"postCard"> = (
  { post },
  { render, word },
) => html`<article class="card h-entry">
${post.series && html`<p class="kicker">${post.series.name} · ${word("part", { part: post.series.part })}</p>`}
${post.isNote ? html`<h2 class="sr-only">${post.title}</h2>` : html`<h2 lang="${post.language}" dir="${post.direction}"><a class="p-name u-url" href="${post.url}">${post.title}</a></h2>`}
${render("byline", { post })}
<div class="prose ${post.hasMore ? "p-summary" : "e-content"}" lang="${post.language}" dir="${post.direction}">${post.excerpt}</div>
${post.hasMore && html`<p class="more"><a href="${post.url}">${word("readMore")}<span class="sr-only">: ${post.title}</span></a></p>`}
</article>
`;

export const pagination: Template<"pagination"> = (
  { pagination: { number, total, newer, older } },
  { word },
) =>
  html`${
    total > 1 &&
    html`<nav class="pager" aria-label="${word("morePosts")}">
${newer && html`<a rel="prev" href="${newer}">${word("newer")}</a>`}
<span>${word("pageOf", { number, total })}</span>
${older && html`<a rel="next" href="${older}">${word("older")}</a>`}
</nav>`
  }`;

function list(
  { posts, pagination }: Pick<Props["index"], "posts" | "pagination">,
  { render, word }: Context,
): Html {
  if (posts.length === 0) return html`<p>${word("noPosts")}</p>`;
  return html`<div class="h-feed">${posts.map((post) => render("postCard", { post }))}</div>${render("pagination", { pagination })}`;
}

export const index: Template<"index"> = (props, context) => {
  const { title, description } = context.site;
  const intro = props.intro ?? (props.pagination.number === 1 && description && html`<p>${description}</p>`);
  return html`<h1 class="sr-only">${title}</h1>
${intro && html`<div class="prose intro">${intro}</div>`}${translationLinks(props.translations, context)}
${list(props, context)}`;
};

export const tag: Template<"tag"> = (props, context) => html`<header class="list-header">
<p class="kicker"><a href="${context.url("/tags/")}">${context.word("tags")}</a></p>
<h1>${props.tag.name}</h1>
<p class="byline"><a href="${props.tag.feed}">${context.word("feed")}</a></p>
</header>
${list(props, context)}`;

export const section: Template<"section"> = (props, context) => html`<header class="list-header">
<h1>${props.section.name}</h1>
<p class="byline"><a href="${props.section.feed}">${context.word("feed")}</a></p>
</header>
${props.intro && html`<div class="prose intro">${props.intro}</div>`}
${list(props, context)}`;

export const notes: Template<"notes"> = (props, context) => html`<h1>${context.word("notes")}</h1>
${list(props, context)}`;

export const author: Template<"author"> = (props, context) => {
  const { name, bio, website } = props.author;
  return html`<header class="list-header h-card">
<h1 class="p-name">${name}</h1>
${bio && html`<p class="p-note">${bio}</p>`}
${website && html`<p class="byline"><a class="u-url" href="${website}">${website}</a></p>`}
</header>
${list(props, context)}`;
};

export const series: Template<"series"> = (
  { series, posts },
  { word, render },
) => html`<header class="list-header">
<p class="kicker">${word("series")}</p>
<h1>${series.name}</h1>
</header>
<div class="h-feed">${posts.map((post) => render("postCard", { post }))}</div>`;
