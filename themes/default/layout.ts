import { html, type Template } from "postrider/theme";

export const layout: Template<"layout"> = ({ head, body }, { page, word, render }) => html`<!DOCTYPE html>
<html lang="${page.language}" dir="${page.direction}">
<head>
${head}<meta name="color-scheme" content="light dark">
</head>
<body>
<a class="skip" href="#Content">${word("skipToContent")}</a>
${render("header", {})}
<main id="Content">
${body}
</main>
${render("footer", {})}
</body>
</html>
`;

export const header: Template<"header"> = (_, { site, page, word }) => html`<header class="site-header">
<a class="site-title" href="${site.url}">${site.avatar && html`<img src="${site.avatar}" alt="" width="32" height="32">`}${site.title}</a>
<nav aria-label="${word("menu")}">${site.menu.map(
  ({ url, label }) => html`<a href="${url}"${url === page.url && html` aria-current="page"`}>${label}</a>`,
)}</nav>
</header>`;

export const footer: Template<"footer"> = (_, { site, word }) => html`<footer class="site-footer">
<p class="h-card"><a class="p-name u-url u-uid" href="${site.author.website ?? site.url}">${site.author.name}</a> · <a href="${site.feed}">${word("feed")}</a></p>
<p><bdi class="handle" dir="ltr">${site.handle}</bdi></p>
${site.follow}
</footer>`;
