import { type Author, type Context, type Html, html, type Template, type Translation } from "postrider/theme";

function authorCard({ name, url, website }: Author): Html {
  const href = url ?? website;
  return href
    ? html`<a class="p-author h-card" href="${href}">${name}</a>`
    : html`<span class="p-author h-card">${name}</span>`;
}

export const byline: Template<"byline"> = ({ post }, { site, formatDate, word }) => {
  const date =
    post.date && html`<time class="dt-published" datetime="${post.date}">${formatDate(post.date)}</time>`;
  return html`<p class="byline">${[
    post.draft && html`<strong class="draft">${word("draft")}</strong> `,
    post.pinned && html`<strong>${word("pinned")}</strong> `,
    // A note has no title to click, so its date is its link.
    post.isNote ? html`<a class="u-url" href="${post.url}">${date || word("undated")}</a> ` : html`${date} `,
    post.authors.length > 0
      ? html`<span>${post.authors.map((author, index) => html`${index > 0 && ", "}${authorCard(author)}`)}</span> `
      : html`<span hidden>${authorCard({ ...site.author, url: site.author.website ?? site.url })}</span>`,
    !post.isNote && html`<span>${word("readingTime", { minutes: post.readingMinutes })}</span>`,
    post.inReplyTo &&
      html`<span>${word("inReplyTo")} <a class="u-in-reply-to" href="${post.inReplyTo}">${URL.parse(post.inReplyTo)?.host ?? post.inReplyTo}</a></span>`,
  ]}</p>`;
};

export function translationLinks(translations: Translation[], { word }: Context): Html | false {
  const links = translations.map(
    ({ url, language, label }) =>
      html` <a href="${url}" hreflang="${language}" lang="${language}">${label}</a>`,
  );
  return links.length > 0 && html`<p class="translations">${word("translations")}${links}</p>`;
}
