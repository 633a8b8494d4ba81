// Small readers for what Fedify has parsed.
import type { InboxContext } from "@fedify/fedify";
import { type Activity, Emoji, type Object as Entity, Link } from "@fedify/vocab";
import { shorten } from "../../common/text.ts";
import { LIMITS } from "../conversation/limits.ts";
import type { InboxServices } from "../services.ts";
import type { RemoteEmoji } from "../store/conversation/people.ts";
import type { Audience } from "../store/conversation/replies.ts";
import { PATHS, PUBLIC } from "../vocabulary.ts";

export type Context = InboxContext<InboxServices>;

type Loading = NonNullable<Parameters<Activity["getObject"]>[0]>;

const MAX_URL_LENGTH = 2048;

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

/** `carrier` is the activity that brought it. */
export async function audienceOf({ toIds, ccIds }: Entity, carrier: Activity): Promise<Audience> {
  // Fedify takes a bare `Public` for a relative address. One that was sent in full is an account of that name.
  const lookalikes = [...toIds, ...ccIds].map(String).filter((href) => href.endsWith("/Public"));
  const sent = lookalikes.length > 0 ? JSON.stringify(await carrier.toJsonLd()) : "";
  const bare = sent.includes('"Public"') ? lookalikes.filter((href) => !sent.includes(href)) : [];
  const namesPublic = (ids: URL[]): boolean => ids.some(({ href }) => href === PUBLIC || bare.includes(href));
  if (namesPublic(toIds)) return "public";
  if (namesPublic(ccIds)) return "unlisted";
  // A guess that only labels it for the author: both are private.
  return [...toIds, ...ccIds].some(({ pathname }) => pathname.endsWith("/followers"))
    ? "followers"
    : "direct";
}

export function isUs({ data }: Context, id: URL | null): boolean {
  return id?.href === data.identity.origin + PATHS.actor;
}

/** The object path behind an id, if that is a published post of ours. */
export async function ourPost({ data }: Context, id: URL | null): Promise<string | null> {
  if (!id || id.href !== data.identity.origin + id.pathname) return null;
  const known = await data.store.ledger.find(id.pathname);
  return (known ? known.deletedAt === null : data.isListed(id.pathname)) ? id.pathname : null;
}

/** Where a reply or a like to an id is kept. A post that has come back still gets them under its old id. */
export async function threadOf(context: Context, id: URL | null): Promise<string | null> {
  const { ledger } = context.data.store;
  if (!id || id.href !== context.data.identity.origin + id.pathname) return null;
  let path = id.pathname;
  for (let post = await ledger.find(path); post?.successor; post = await ledger.find(path))
    path = post.successor;
  return (await ledger.holderOf(path))?.objectPath ?? ourPost(context, id);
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
