// The pieces that several pages are made of.
import { html } from "hono/html";
import type { Html } from "../../theme.ts";
import { dateFormatter } from "../../words/dates.ts";
import type { Visit } from "./visit.ts";

export const PAGE_SIZE = 25;

export type Page = { offset: number; limit: number };
export type Tone = "plain" | "primary" | "danger";

export function hidden(name: string, value: string): Html {
  return html`<input type="hidden" name="${name}" value="${value}">`;
}

export function button(label: string, tone: Tone = "plain"): Html {
  return html`<button class="${tone}">${label}</button>`;
}

/** Messages are written for a terminal too, with commands in backticks. */
export function sentence(text: string): Html {
  return html`${text.split("`").map((part, index) => (index % 2 ? html`<code>${part}</code>` : part))}`;
}

export function problemBox(cause: string, fix: string): Html {
  return html`<p class="notice" role="alert">${cause}<br>Fix: ${sentence(fix)}.</p>`;
}

/** Every form that changes something. A browser keeps the anchor when it is sent back to the page. */
export function form({ formKey, back, anchor }: Visit, path: string, content: Html): Html {
  return html`<form method="post" action="${path}${anchor && `#${anchor}`}" enctype="multipart/form-data">${hidden("key", formKey)}${hidden("back", back)}${content}</form>`;
}

/** A form that is only a button. */
export function action(
  visit: Visit,
  path: string,
  values: Record<string, string>,
  label: string,
  tone?: Tone,
): Html {
  const inputs = Object.entries(values).map(([name, value]) => hidden(name, value));
  return form(visit, path, html`${inputs}${button(label, tone)}`);
}

/** Puts a second tap before what cannot be undone. */
export function askFirst(label: string, confirmation: Html): Html {
  return html`<details class="ask"><summary>${label}</summary>${confirmation}</details>`;
}

/** It leads to a page that says what the block would do. */
export function blockButton(visit: Visit, actor: string): Html {
  return action(visit, "/admin/blocks/review", { names: actor }, "Block…", "danger");
}

export function badge(label: string, tone: Tone | "new" = "plain"): Html {
  return html`<span class="badge ${tone}">${label}</span>`;
}

export function remoteLink(address: string, label: string): Html {
  return /^https?:\/\//.test(address)
    ? html`<a href="${address}" rel="nofollow noreferrer"><bdi>${label}</bdi></a>`
    : html`<bdi>${label}</bdi>`;
}

export function person({ actor, handle, name }: { actor: string; handle: string; name: string }): Html {
  return html`<strong>${remoteLink(actor, name || handle)}</strong> ${name && html`<bdi class="quiet">${handle}</bdi>`}`;
}

export function when({ identity }: Visit, time: number | string): Html {
  const instant = new Date(time).toISOString();
  const format = dateFormatter("en", identity.config.timezone);
  return html`<time datetime="${instant}">${format(instant, { dateStyle: "medium", timeStyle: "short" })}</time>`;
}

export function tabs(
  name: string,
  style: "sections" | "filters",
  links: readonly { href: string; label: string; current: boolean }[],
): Html {
  const items = links.map(
    ({ href, label, current }) =>
      html`<a href="${href}"${current && html` aria-current="page"`}>${label}</a>`,
  );
  return html`<nav class="${style}" aria-label="${name}">${items}</nav>`;
}

/** A page past the end is the last one, as happens when its only item has been dealt with. */
export function pageOf({ url }: Visit, total: number): Page {
  const asked = Math.floor(Number(url.searchParams.get("page"))) || 1;
  const number = Math.max(1, Math.min(asked, Math.ceil(total / PAGE_SIZE)));
  return { offset: (number - 1) * PAGE_SIZE, limit: PAGE_SIZE };
}

/** Renders an item. Its forms, made with the visit that it is given, come back to its place in the list. */
type Render<Item> = (item: Item, visit: Visit) => Html | Promise<Html>;

/** The items of the present page, and links to the pages beside it. */
export function list<Item>(
  visit: Visit,
  page: readonly Item[],
  render: Render<Item>,
  total: number,
  ifEmpty: string,
): Html {
  // By number, so that the next item takes the place of one that has been dealt with.
  const items = page.map((item, index) => render(item, { ...visit, anchor: `item-${index + 1}` }));
  if (total === 0) return html`<p class="empty">${ifEmpty}</p>`;
  const number = pageOf(visit, total).offset / PAGE_SIZE + 1;
  const last = Math.ceil(total / PAGE_SIZE);
  const link = (to: number, label: string): Html => {
    const query = new URLSearchParams(visit.url.search);
    query.set("page", String(to));
    return to < 1 || to > last ? html`<span></span>` : html`<a href="?${query.toString()}">${label}</a>`;
  };
  return html`<ul class="list">${items}</ul>${
    last > 1 &&
    html`<nav class="pages" aria-label="Pages">${link(number - 1, "Previous")}<span class="quiet">Page ${number} of ${last}</span>${link(number + 1, "Next")}</nav>`
  }`;
}

export function pagedList<Item>(
  visit: Visit,
  all: readonly Item[],
  render: Render<Item>,
  ifEmpty: string,
): Html {
  const { offset, limit } = pageOf(visit, all.length);
  return list(visit, all.slice(offset, offset + limit), render, all.length, ifEmpty);
}

export function row({ anchor }: Visit, content: Html, actions?: Html | false): Html {
  return html`<li class="row" id="${anchor}"><div>${content}</div>${actions && html`<div class="actions">${actions}</div>`}</li>`;
}
