// A whole theme in one file, to read or to extend. It has only what any theme is given.
import {
  type Context,
  type Html,
  html,
  type Link,
  type Props,
  type Templates,
  type Theme,
} from "postrider/theme";

const link = ({ url, label }: Link): Html => html`<a href="${url}">${label}</a> `;

const links = (all: Link[]): Html | false =>
  all.length > 0 && html`<ul>${all.map((one) => html`<li>${link(one)}</li>`)}</ul>`;

function list(
  { posts, pagination }: Pick<Props["index"], "posts" | "pagination">,
  { render }: Context,
): Html {
  return html`${posts.map((post) => render("postCard", { post }))}${render("pagination", { pagination })}`;
}

const templates: Templates = {
  layout: ({ head, body }, { page, render }) => html`<!DOCTYPE html>
<html lang="${page.language}" dir="${page.direction}">
<head>${head}</head>
<body>${render("header", {})}<main>${body}</main>${render("footer", {})}</body>
</html>
`,
  header: (_, { site, word }) =>
    html`<header><nav aria-label="${word("menu")}">${[{ url: site.url, label: site.title }, ...site.menu].map(link)}</nav></header>`,
  footer: (_, { site, word }) =>
    html`<footer><hr><p>${site.handle} · ${link({ url: site.feed, label: word("feed") })}</p>${site.follow}</footer>`,
  index: (props, context) =>
    html`<h1>${context.site.title}</h1>${props.intro}${links(props.translations)}${list(props, context)}`,
  post: ({ post, comments }, { render, word }) => html`<article class="h-entry">
<h1 class="p-name">${post.title}</h1>
${render("byline", { post })}${links(post.translations)}
${links(post.headings.map(({ id, text }) => ({ url: `#${id}`, label: text })))}
<div class="e-content">${post.content}</div>
${post.series && html`<p>${word("series")}: ${link({ url: post.series.url, label: post.series.name })}</p>${links(post.series.parts)}`}
<p>${post.tags.map(({ url, name }) => link({ url, label: `#${name}` }))}</p>
${post.license && html`<p>${word("license")}: ${post.license.label}</p>`}
${post.backlinks?.length ? html`<p>${word("backlinks")}</p>${links(post.backlinks)}` : ""}
${comments}
</article>`,
  page: ({ page, comments }) =>
    html`<h1>${page.title}</h1>${links(page.translations)}${page.content}${comments}`,
  postCard: ({ post }, { render }) =>
    html`<article lang="${post.language}" dir="${post.direction}"><h2>${link({ url: post.url, label: post.title })}</h2>${render("byline", { post })}${post.excerpt}</article>`,
  byline: ({ post: { date, authors } }, { formatDate }) =>
    html`<p>${date && html`<time class="dt-published" datetime="${date}">${formatDate(date)}</time>`} ${authors.map(({ name }) => name).join(", ")}</p>`,
  pagination: ({ pagination: { newer, older } }, { word }) =>
    html`<p>${newer && link({ url: newer, label: word("newer") })}${older && link({ url: older, label: word("older") })}</p>`,
  tags: ({ tags }, { word }) =>
    html`<h1>${word("tags")}</h1>${links(tags.map(({ url, name }) => ({ url, label: name })))}`,
  tag: (props, context) => html`<h1>${props.tag.name}</h1>${list(props, context)}`,
  notes: (props, context) => html`<h1>${context.word("notes")}</h1>${list(props, context)}`,
  author: (props, context) =>
    html`<h1>${props.author.name}</h1><p>${props.author.bio}</p>${list(props, context)}`,
  series: ({ series }) => html`<h1>${series.name}</h1>${links(series.parts)}`,
  archive: ({ posts }, { word }) =>
    html`<h1>${word("archive")}</h1>${links(posts.map(({ url, date = "", title }) => ({ url, label: `${date.slice(0, 10)} ${title}` })))}`,
  search: ({ form }, { word }) => html`<h1>${word("search")}</h1>${form}`,
  notFound: (_, { word }) => html`<h1>${word("notFound")}</h1><p>${word("notFoundText")}</p>`,
};

const theme: Theme = {
  extends: false,
  templates,
  folder: new URL("./", import.meta.url),
  styles: ["style.css"],
};

export default theme;
