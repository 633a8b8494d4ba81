// Small readers for what Fedify has parsed.

import { type Activity, Emoji, type Object as Entity, Link } from "@fedify/vocab";
import { shorten } from "../../common/text.ts";
import { LIMITS } from "../conversation/limits.ts";
import type { Loaders } from "../network/loaders.ts";
import { createLoaders } from "../network/loaders.ts";
import type { InboxServices } from "../services.ts";
import type { RemoteEmoji } from "../store/conversation/people.ts";
import type { Audience } from "../store/conversation/replies.ts";
import { isOpen } from "../store/conversation/replies.ts";
import { PATHS, PUBLIC } from "../vocabulary.ts";

/** `signedBody` is the activity as it came, if it has a signature that other servers can check. */
export type Context = Loaders & { data: InboxServices; signedBody?: string };

export function contextFor(data: InboxServices): Context {
  return { ...createLoaders(data.client, data.store.keyValues), data };
}

const LAST_TIME = Date.UTC(9999, 0);

export function timeOf(instant: { epochMilliseconds: number } | null): number | null {
  const time = instant?.epochMilliseconds ?? -1;
  return time >= 0 && time < LAST_TIME ? time : null;
}

type Loading = NonNullable<Parameters<Activity["getObject"]>[0]>;

export const MAX_URL_LENGTH = 2048;

/** Two of them must fit into one entry of a PostgreSQL index. */
const MAX_ID_LENGTH = 1000;

export function webAddress(url: URL | null | undefined, maxLength = MAX_ID_LENGTH): string | null {
  return url && /^https?:$/.test(url.protocol) && url.href.length <= maxLength ? url.href : null;
}

export function addressOf(entity: Entity | null): string | null {
  const addresses = (entity?.urls ?? []).map((url) =>
    webAddress(url instanceof Link ? url.href : url, MAX_URL_LENGTH),
  );
  return addresses.find((address) => address !== null) ?? null;
}

/** Options for Fedify's getters, with which they give what is embedded and fetch nothing. */
export function embeddedOnly({ contextLoader }: Context): Loading {
  return {
    contextLoader,
    documentLoader: () => Promise.reject(new Error("only what is embedded counts")),
    suppressError: true,
    crossOrigin: "trust",
  };
}

/** PostgreSQL cannot store U+0000. */
export function textOf(value: { toString(): string } | null | undefined, limit: number): string {
  return shorten(
    String(value ?? "")
      .replaceAll("\0", "")
      .toWellFormed()
      .trim(),
    limit,
  );
}

/** `carrier` is the activity that brought it, and speaks only for a post that names nobody itself. */
export function addresseesOf(entity: Entity, carrier: Entity): Pick<Entity, "toIds" | "ccIds"> {
  const named = [entity.toIds, entity.ccIds, entity.btoIds, entity.bccIds, entity.audienceIds].flat();
  return named.length > 0 ? entity : carrier;
}

export function audienceOf(entity: Entity, carrier: Entity = entity): Audience {
  const { toIds, ccIds } = addresseesOf(entity, carrier);
  if (toIds.some(({ href }) => href === PUBLIC)) return "public";
  if (ccIds.some(({ href }) => href === PUBLIC)) return "unlisted";
  // A guess that only labels it for the author: both are private.
  return [...toIds, ...ccIds].some(({ pathname }) => pathname.endsWith("/followers"))
    ? "followers"
    : "direct";
}

export function isUs({ data }: Context, id: URL | null): boolean {
  return id?.href === data.identity.origin + PATHS.actor;
}

/** The object path that an address names, if it is on our side: an id, or the URL of a post's page. */
export function objectPathOf({ data }: Context, address: URL | null): string | undefined {
  const { origin, config } = data.identity;
  if (!address) return undefined;
  const isId = address.href === origin + address.pathname && address.pathname.startsWith("/ap/");
  if (isId) return address.pathname;
  const page = address.origin + address.pathname;
  return page.startsWith(config.url) ? data.postAt(page.slice(config.url.length - 1)) : undefined;
}

/** The object path behind an address, if that is a published post of ours. */
export async function ourPost(context: Context, address: URL | null): Promise<string | null> {
  const path = objectPathOf(context, address);
  if (!path) return null;
  const known = await context.data.store.ledger.find(path);
  return (known ? known.deletedAt === null : context.data.isListed(path)) ? path : null;
}

/** Where a reply or a like to an address is kept. A post that has come back still gets them under its old id. */
export async function threadOf(context: Context, address: URL | null): Promise<string | null> {
  const { ledger } = context.data.store;
  let path = objectPathOf(context, address);
  if (!path) return null;
  for (let post = await ledger.find(path); post?.successor; post = await ledger.find(path))
    path = post.successor;
  return (await ledger.holderOf(path))?.objectPath ?? ourPost(context, address);
}

/** The object path of what an address names, if that is a published post or an open answer of ours. */
export async function ourObject(context: Context, address: URL | null): Promise<string | null> {
  if (!address || !objectPathOf(context, address)?.startsWith(PATHS.answers))
    return ourPost(context, address);
  const answer = await context.data.store.replies.find(address.href);
  return answer && isOpen(answer) ? address.pathname : null;
}

export async function emojiOf(context: Context, entity: Entity): Promise<RemoteEmoji[]> {
  const found = new Map<string, RemoteEmoji>();
  for await (const tag of entity.getTags(embeddedOnly(context))) {
    if (!(tag instanceof Emoji)) continue;
    const code = /^:?([\w+-]{1,100}):?$/.exec(String(tag.name ?? ""))?.[1];
    const url = addressOf(await tag.getIcon(embeddedOnly(context)));
    if (code && url) found.set(code, { code, url });
    if (found.size === LIMITS.emoji) break;
  }
  return [...found.values()];
}
