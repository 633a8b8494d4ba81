import { hash } from "node:crypto";
import { readFileSync } from "node:fs";
import { html, raw } from "hono/html";
import { type Config, handleOf } from "../../config/schema.ts";
import type { Html } from "../../theme.ts";
import { button, form, tabs } from "./parts.ts";
import type { Visit } from "./visit.ts";

const STYLES = readFileSync(new URL("../../browser/admin.css", import.meta.url), "utf8").replaceAll("\r", "");

export const PAGE_HEADERS = {
  "Content-Security-Policy": [
    "default-src 'none'",
    `style-src 'sha256-${hash("sha256", STYLES, "base64")}'`,
    "img-src 'self' data:",
    "form-action 'self'",
    "frame-ancestors 'none'",
    "base-uri 'none'",
  ].join("; "),
  "Cache-Control": "no-store",
  // With no-referrer, a browser would send "Origin: null" with our own forms.
  "Referrer-Policy": "same-origin",
  "Cross-Origin-Opener-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
  "X-Robots-Tag": "noindex, nofollow",
};

const SECTIONS = [
  ["/admin", "Overview"],
  ["/admin/replies", "Replies"],
  ["/admin/followers", "Followers"],
  ["/admin/delivery", "Delivery"],
  ["/admin/blocks", "Blocks"],
] as const;

export function layout(config: Config, title: string, content: Html, visit?: Visit, notice?: string): Html {
  const section = visit?.url.pathname.split("/", 3).join("/");
  const links = SECTIONS.map(([href, label]) => ({ href, label, current: href === section }));
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · ${config.title}</title>
<link rel="icon" href="data:,">
<style>${raw(STYLES)}</style>
</head>
<body>
<header>
<p><a href="${config.url}">${config.title}</a> <span class="quiet">@${handleOf(config)}</span></p>
${visit && [form(visit, "/admin/logout", button("Log out")), tabs("Sections", "sections", links)]}
</header>
<main>
${notice && html`<p class="notice" role="status">${notice}</p>`}
<h1>${title}</h1>
${content}
</main>
</body>
</html>`;
}
