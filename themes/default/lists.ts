import { type Context, type Html, html, type Pagination, type Post, type Templates } from "postrider/theme";
import { byline } from "./post.ts";

function postList(posts: Post[], { number, total, newer, older }: Pagination, context: Context): Html {
  return html`${posts.map(
    (post) => html`<article class="card">
<h2><a href="${post.url}">${post.title}</a></h2>
${byline(post, context)}
<p>${post.description}</p>
</article>
`,
  )}${
    total > 1 &&
    html`<nav class="pager" aria-label="Pages">
${newer && html`<a rel="prev" href="${newer}">Newer posts</a>`}
<span>Page ${number} of ${total}</span>
${older && html`<a rel="next" href="${older}">Older posts</a>`}
</nav>`
  }`;
}

export const index: Templates["index"] = (
  { posts, pagination, intro },
  context,
) => html`<h1 class="sr-only">${context.site.title}</h1>
${intro ? html`<div class="prose intro">${intro}</div>` : context.site.description && html`<p class="intro">${context.site.description}</p>`}
${posts.length > 0 ? postList(posts, pagination, context) : html`<p>Nothing has been published yet.</p>`}`;

export const tag: Templates["tag"] = ({ tag, posts, pagination }, context) => html`<h1>${tag.name}</h1>
${postList(posts, pagination, context)}`;

export const tags: Templates["tags"] = ({ tags }) => html`<h1>Tags</h1>
<ul class="terms">${tags.map((tag) => html`<li><a href="${tag.url}">${tag.name}</a> <small>${tag.count}</small></li>`)}</ul>`;

export const archive: Templates["archive"] = ({ posts }, { formatDate }) => html`<h1>Archive</h1>
${[...Map.groupBy(posts, (post) => post.date?.slice(0, 4) ?? "Undated")].map(
  ([year, ofYear]) => html`<h2>${year}</h2>
<ul class="archive">${ofYear.map(
    ({ date, url, title }) =>
      html`<li>${date && html`<time datetime="${date}">${formatDate(date, { month: "short", day: "numeric" })}</time>`} <a href="${url}">${title}</a></li>\n`,
  )}</ul>`,
)}`;

export const notFound: Templates["notFound"] = (_, { url }) => html`<h1>Not found</h1>
<p>There is no page at this address. The <a href="${url("/archive/")}">archive</a> lists every post.</p>`;
