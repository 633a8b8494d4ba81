import { type Context, type Html, html, type Post, type Templates } from "postrider/theme";

export function byline(post: Post, { formatDate }: Context): Html {
  return html`<p class="byline">${[
    post.draft && html`<strong>Draft</strong>`,
    post.date && html`<time datetime="${post.date}">${formatDate(post.date)}</time>`,
    post.authors.length > 0 && html`<span>${post.authors.join(", ")}</span>`,
    post.tags.map((tag) => html`<a rel="tag" href="${tag.url}">${tag.name}</a>`),
  ]}</p>`;
}

export const post: Templates["post"] = ({ post, newer, older }, context) => html`<article>
<header>
<h1>${post.title}</h1>
${byline(post, context)}
</header>
<div class="prose">
${post.content}
</div>
${post.updated && html`<p class="byline">Updated <time datetime="${post.updated}">${context.formatDate(post.updated)}</time></p>`}
</article>
${
  (newer || older) &&
  html`<nav class="pager" aria-label="More posts">
${newer && html`<a rel="prev" href="${newer.url}"><small>Newer</small> ${newer.title}</a>`}
${older && html`<a rel="next" href="${older.url}"><small>Older</small> ${older.title}</a>`}
</nav>`
}`;

export const page: Templates["page"] = ({ page }) => html`<article>
<h1>${page.title}</h1>
<div class="prose">
${page.content}
</div>
</article>`;
