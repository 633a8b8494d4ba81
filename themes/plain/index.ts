import { type Context, type Html, html, type Props, type Templates, type Theme } from "postrider/theme";

const list = (
  title: string,
  { posts, pagination }: Pick<Props["index"], "posts" | "pagination">,
  { render }: Context,
): Html =>
  html`<h1>${title}</h1>${posts.map((post) => render("postCard", { post }))}${render("pagination", { pagination })}`;

const templates: Templates = {
  layout: ({ head, body }, { page, render }) =>
    html`<!DOCTYPE html>\n<html lang="${page.language}" dir="${page.direction}"><head>${head}</head><body>${render("header", {})}<main>${body}</main>${render("footer", {})}</body></html>`,
  header: (_, { site }) => html`<header><a href="${site.url}">${site.title}</a></header>`,
  footer: (_, { site }) => html`<footer>${site.handle}</footer>`,
  index: (props, context) => html`${props.intro}${list(context.site.title, props, context)}`,
  post: ({ post }, { render }) =>
    html`<article><h1>${post.title}</h1>${render("byline", { post })}${post.content}</article>`,
  page: ({ page }) => html`<h1>${page.title}</h1>${page.content}`,
  postCard: ({ post }) =>
    html`<article><h2><a href="${post.url}">${post.title}</a></h2>${post.excerpt}</article>`,
  byline: ({ post }, { formatDate }) => html`<p>${post.date && formatDate(post.date)}</p>`,
  pagination: ({ pagination }, { word }) =>
    html`${pagination.older && html`<a href="${pagination.older}">${word("older")}</a>`}`,
  tags: ({ tags }) => html`${tags.map((tag) => html`<a href="${tag.url}">${tag.name}</a> `)}`,
  tag: (props, context) => list(props.tag.name, props, context),
  author: (props, context) => list(props.author.name, props, context),
  series: ({ series }) => html`${series.parts.map((part) => html`<a href="${part.url}">${part.label}</a> `)}`,
  archive: ({ posts }, { formatDate }) =>
    html`${posts.map((post) => html`<p>${post.date && formatDate(post.date, { month: "short", day: "numeric" })}</p>`)}`,
  search: ({ form }) => form,
  notFound: (_, { word }) => html`<h1>${word("notFound")}</h1>`,
};

export default { extends: false, templates, folder: new URL("./", import.meta.url) } satisfies Theme;
