import { html, type Templates } from "postrider/theme";

export const layout: Templates["layout"] = (
  { head, body, language, url: here },
  { site, url, asset },
) => html`<!DOCTYPE html>
<html lang="${language}">
<head>
${head}<meta name="color-scheme" content="light dark">
<link rel="stylesheet" href="${asset("style.css")}">
</head>
<body>
<a class="skip" href="#content">Skip to content</a>
<header class="site-header">
<a class="site-title" href="${url("/")}">${site.title}</a>
<nav aria-label="Site">${site.menu.map(
  (link) => html`<a href="${link.url}"${link.url === here && html` aria-current="page"`}>${link.label}</a>`,
)}</nav>
</header>
<main id="content">
${body}
</main>
<footer class="site-footer">
<p>Follow <span class="handle">${site.handle}</span> from Mastodon, or take the <a href="${url("/feed.xml")}">feed</a>.</p>
</footer>
</body>
</html>
`;
