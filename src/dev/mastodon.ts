import type { Exclusion } from "../build/content/visibility/exclusion.ts";
import { renderingOf } from "../build/emit/fediverse/rendering.ts";
import type { Entry } from "../build/site/entry.ts";
import { formOf } from "../build/site/federated-form.ts";
import { escapeHtml } from "../common/escape.ts";
import { baseOf } from "../common/paths.ts";
import { type Config, handleOf } from "../config/schema.ts";
import type { Profile, Rendering } from "../manifest/manifest.ts";
import { MAX_MENTIONS, whyPassedOver } from "../manifest/news.ts";

/** `picture` is the address of the image on the link card, and `exclusion` why a build keeps the post out. */
type Setting = { config: Config; profile: Profile; picture?: string; exclusion?: Exclusion };

const FORMS = {
  article: "Sent as an Article. Mastodon shows its title, summary and link, and not its text.",
  note: "Sent as a Note with the title, summary and link.",
  full: "Sent as a Note with the whole text. Mastodon folds a long one, and shows no images or code colours.",
};

const AS_NOTE = "Sent as a Note, with up to four images attached.";

/** Mastodon drops an Article's content, and makes a status of its name, summary and address. */
function statusText({ type, name, summary, url, content }: Rendering): string {
  if (type === "Note") return content;
  const link = `<a href="${escapeHtml(url)}">${escapeHtml(url)}</a>`;
  return `<h2>${escapeHtml(name ?? "")}</h2>${summary ? `<p>${summary}</p>` : ""}<p>${link}</p>`;
}

/** Hashtags that the text does not show stand in a bar below it. */
function hashtagBar({ type, hashtags }: Rendering): string {
  if (type === "Note" || hashtags.length === 0) return "";
  return `<p class="hashtags">${hashtags.map(({ name }) => `<span>${escapeHtml(name)}</span>`).join(" ")}</p>`;
}

function card({ title, description }: Entry, { config, picture }: Setting): string {
  return `<div class="card">${picture ? `<img class="picture" src="${escapeHtml(picture)}" alt="">` : ""}
<div class="about"><small>${escapeHtml(config.title)}</small><strong>${escapeHtml(title)}</strong>
<span>${escapeHtml(description)}</span></div></div>`;
}

/** Attached images take the card's place, and a note that links nowhere has none. */
function preview(entry: Entry, { images = [] }: Rendering, setting: Setting): string {
  if (!entry.document.isNote && images.length === 0) return card(entry, setting);
  const { origin } = new URL(setting.config.url);
  const shown = images.map(({ url, name }) => {
    const source = url.startsWith(`${origin}/`) ? url.slice(origin.length) : url;
    return `<img src="${escapeHtml(source)}" alt="${escapeHtml(name)}">`;
  });
  return shown.length > 0 ? `<div class="gallery">${shown.join("")}</div>` : "";
}

function status(entry: Entry, rendering: Rendering, setting: Setting): string {
  const { config, profile } = setting;
  const avatar = profile.avatar
    ? `<img class="avatar" src="${escapeHtml(baseOf(config.url) + profile.avatar.path)}" alt="">`
    : '<span class="avatar"></span>';
  const body = `<div class="text" lang="${escapeHtml(rendering.language)}" dir="auto">${statusText(rendering)}</div>
<button class="more" type="button" hidden>Read more</button>${preview(entry, rendering, setting)}${hashtagBar(rendering)}`;
  const warning = rendering.type === "Note" && rendering.summary;
  return `<article><header>${avatar}<div><strong>${escapeHtml(profile.name)}</strong>
<span>@${escapeHtml(handleOf(config))}</span></div><span>${entry.document.date?.slice(0, 10) ?? ""}</span></header>
${warning ? `<details><summary>${escapeHtml(warning)}</summary>${body}</details>` : body}</article>`;
}

/** By the planner's own rules, for a post that the server has not seen yet. */
function caveats({ document, rendered, inReplyTo }: Entry, { exclusion }: Setting): string[] {
  const { meta, date = null, isNote, source } = document;
  const mentions = rendered.mentions ?? [];
  const passedOver = whyPassedOver({ date, announce: !meta.unlisted && (meta.announce ?? true) }, Date.now());
  const remedy = date ? `\`postrider publish ${source}\` sends it` : "give it a date to send it";
  return [
    passedOver &&
      `It will not be sent, unless followers have it already: ${passedOver}. It can be looked up, and ${remedy}.`,
    inReplyTo && `It answers ${inReplyTo.href}${passedOver ? "" : ", whose author is told"}.`,
    !passedOver && mentions.length > 0 && `It notifies @${mentions.join(", @")}.`,
    !passedOver &&
      mentions.length > MAX_MENTIONS &&
      `With more than ${MAX_MENTIONS} mentions it is held until you confirm it.`,
    meta.contentWarning && !isNote && "Only a Note can stand behind a content warning.",
    exclusion?.kind === "draft" && "This is a draft: nothing is sent until you publish it.",
    exclusion && exclusion.kind !== "draft" && `Nothing is sent for now, because ${exclusion.reason}.`,
  ].filter((line): line is string => Boolean(line));
}

/** A page that shows a post as a follower's timeline would. */
export function mastodonPage(entry: Entry, setting: Setting): string {
  const { config } = setting;
  const form = formOf(entry.document, config);
  const where = entry.document.meta.federate === false ? "its front matter" : "the config";
  const notes = form
    ? [entry.document.isNote ? AS_NOTE : FORMS[form], ...caveats(entry, setting)]
    : [`This post does not federate: ${where} says federate: false. Nobody on Mastodon will see it.`];
  return `<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta http-equiv="Content-Security-Policy" content="script-src 'self'"><base target="_blank">
<title>In Mastodon: ${escapeHtml(entry.title)}</title>
<link rel="stylesheet" href="/_postrider/dev-mastodon.css">
<script type="module" src="/_postrider/dev-mastodon.js"></script></head>
<body><main><h1>In a follower’s timeline</h1>${form ? status(entry, renderingOf(entry, form, config.url), setting) : ""}
${notes.map((note) => `<p class="note">${escapeHtml(note)}</p>`).join("\n")}</main></body></html>`;
}
