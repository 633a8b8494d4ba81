import { type Author, type Context, type Html, html, type Template, type Translation } from "postrider/theme";

function authorCard({ name, url, website }: Author): Html {
  const href = url ?? website;
  return href
    ? html`<a class="p-author h-card" href="${href}">${name}</a>`
    : html`<span class="p-author h-card">${name}</span>`;
}

export const byline: Template<"byline"> = ({ post }, { site, formatDate, word }) =>
  html`<p class="byline">${[
    post.draft && html`<strong class="draft">${word("draft")}</strong> `,
    post.date && html`<time class="dt-published" datetime="${post.date}">${formatDate(post.date)}</time> `,
    post.authors.length > 0
      ? html`<span>${post.authors.map((author, index) => html`${index > 0 && ", "}${authorCard(author)}`)}</span> `
      : html`<span hidden>${authorCard({ ...site.author, url: site.author.website ?? site.url })}</span>`,
    html`<span>${word("readingTime", { minutes: post.readingMinutes })}</span>`,
  ]}</p>`;

export function translationLinks(translations: Translation[], { word }: Context): Html | false {
  const links = translations.map(
    ({ url, language, label }) =>
      html` <a href="${url}" hreflang="${language}" lang="${language}">${label}</a>`,
  );
  return links.length > 0 && html`<p class="translations">${word("translations")}${links}</p>`;
}
