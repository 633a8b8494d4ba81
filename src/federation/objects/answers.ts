// What the author says to one person: answers, likes, and the notices that go to the author's own account.

import { randomUUID } from "node:crypto";
import { escapeHtml, escapeText } from "../../common/escape.ts";
import type { Audience, Reply, ReplyContent } from "../store/conversation/replies.ts";
import type { Addressee } from "../store/lookups.ts";
import { isoSecond, SECOND } from "../time.ts";
import type { ActivityJson } from "../vocabulary.ts";
import { PATHS, PUBLIC } from "../vocabulary.ts";
import { addressedTo } from "./interactions.ts";
import { languageForPeers } from "./language.ts";

export type Answer = Reply & { content: Required<ReplyContent> };

/** A private answer is for the one person, also where they wrote to all their followers. */
function addressesOf(
  origin: string,
  audience: Audience,
  { actor }: Addressee,
): { to: string[]; cc: string[] } {
  const followers = origin + PATHS.followers;
  if (audience === "public") return { to: [PUBLIC], cc: [followers, actor] };
  return audience === "unlisted" ? { to: [followers], cc: [PUBLIC, actor] } : { to: [actor], cc: [] };
}

/** Mastodon notifies only someone who is mentioned, and its users expect to read that mention first. */
function noteTo(
  origin: string,
  id: string,
  audience: Audience,
  person: Addressee,
  html: string,
): ActivityJson {
  const name = escapeText(person.handle.split("@")[1] ?? person.handle);
  const mention = `<span class="h-card"><a href="${escapeHtml(person.url)}" class="u-url mention">@<span>${name}</span></a></span>`;
  return {
    id,
    type: "Note",
    attributedTo: origin + PATHS.actor,
    ...addressesOf(origin, audience, person),
    content: html.startsWith("<p>")
      ? `<p>${mention} ${html.slice("<p>".length)}`
      : `<p>${mention}</p>${html}`,
    tag: [{ type: "Mention", href: person.actor, name: person.handle }],
  };
}

export function answerDocument(origin: string, { id, inReplyTo, audience, content }: Answer): ActivityJson {
  const { written, html, language, warning, published, updated } = content;
  const note = noteTo(origin, id, audience, written.to, html);
  return {
    ...note,
    inReplyTo,
    published: isoSecond(published),
    updated: updated === null ? undefined : isoSecond(updated),
    summary: warning ?? undefined,
    sensitive: warning !== null,
    contentMap: language ? { [languageForPeers(language)]: note.content } : undefined,
  };
}

function carrying(type: string, fragment: string, note: ActivityJson): ActivityJson {
  const { attributedTo: actor, to, cc } = note;
  return {
    id: `${note.id}#${fragment}`,
    type,
    actor,
    to,
    cc,
    published: note.updated ?? note.published,
    object: note,
  };
}

export function answerActivity(origin: string, answer: Answer): ActivityJson {
  const { updated } = answer.content;
  const note = answerDocument(origin, answer);
  return updated === null
    ? carrying("Create", "create", note)
    : carrying("Update", `update-${updated / SECOND}`, note);
}

export function deleteAnswerActivity(origin: string, { id, audience, content }: Answer): ActivityJson {
  return {
    id: `${id}#delete`,
    type: "Delete",
    actor: origin + PATHS.actor,
    ...addressesOf(origin, audience, content.written.to),
    object: { id, type: "Tombstone" },
  };
}

export function likeActivity(origin: string, { id, actor }: Reply): ActivityJson {
  return addressedTo(origin, "Like", actor, id);
}

export function unlikeActivity(origin: string, { id, actor }: Reply, likeId: string): ActivityJson {
  return addressedTo(origin, "Undo", actor, {
    id: likeId,
    type: "Like",
    actor: origin + PATHS.actor,
    object: id,
  });
}

export function noticeActivity(origin: string, author: Addressee, html: string, now: number): ActivityJson {
  const note = noteTo(origin, origin + PATHS.notices + randomUUID(), "direct", author, html);
  return carrying("Create", "create", { ...note, published: isoSecond(now) });
}
