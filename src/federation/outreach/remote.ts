import { shortHash } from "../../common/hash.ts";
import { isLocalHost } from "../../common/local-host.ts";
import type { Identity } from "../identity.ts";
import { isWebAddress, replyAnchorIn } from "../lookup-queries.ts";
import type { Client, Reply } from "../network/client.ts";
import type { Json } from "../network/json.ts";
import { isJson } from "../network/json.ts";
import { ACTIVITY_TYPES, isPermanent } from "../network/status.ts";
import type { Services } from "../services.ts";
import { isOpen, type ReplyOutline } from "../store/conversation/replies.ts";
import type { Addressee, Outcome } from "../store/lookups.ts";
import type { Store } from "../store/store.ts";
import { handleAt } from "../targets.ts";
import { SECOND } from "../time.ts";
import { PUBLIC } from "../vocabulary.ts";

export type Reach = Pick<Services, "identity" | "store" | "client">;

/** Enough for WebFinger, which needs no key. */
export type UnsignedReach = {
  identity: Pick<Identity, "config">;
  store: Store;
  client: Pick<Client, "download">;
};

/** An answer that asking again would not change. */
export class NotThereError extends Error {}

type RemoteObject = Json & { id: string };

const PUBLIC_NAMES = new Set([PUBLIC, "as:Public", "Public"]);
const WEBFINGER = {
  accept: "application/jrd+json, application/json",
  maxBytes: 64 * 1024,
  timeout: 8 * SECOND,
};
const MAX_URL_LENGTH = 2048;
/** From a page to its object, and from there to the object's id. */
const MAX_FETCHES = 3;

const jsonOf = (value: unknown): Json => (isJson(value) ? value : {});
const listOf = (value: unknown): unknown[] => [value ?? []].flat();

/** The addresses in a property that may hold one or many, each plain or as an object. */
export function addressesIn(value: unknown): string[] {
  return listOf(value)
    .map((item) => (typeof item === "string" ? item : (jsonOf(item).href ?? jsonOf(item).id)))
    .filter(isWebAddress)
    .filter((address) => address.length <= MAX_URL_LENGTH);
}

async function get(url: URL, store: Store, ask: (url: URL) => Promise<Reply>): Promise<Reply> {
  if (await store.blocks.covers(url.href)) throw new NotThereError("it is blocked");
  const reply = await ask(url);
  if (reply.status === 200) return reply;
  throw new (isPermanent(reply.status) ? NotThereError : Error)(`HTTP ${reply.status}`);
}

function parse({ body }: Reply): Json {
  try {
    return jsonOf(JSON.parse(body.toString()));
  } catch {
    throw new NotThereError("the answer is not JSON");
  }
}

/** A page on a static host cannot answer with its object, and names it instead. */
function objectLinkedFrom({ url, headers, body }: Reply): string | undefined {
  const isAlternate = (link: string): boolean =>
    /\balternate\b/i.test(link) && /application\/activity\+json/i.test(link);
  const inHeader = String(headers.link ?? "")
    .match(/<[^<>]*>[^<]*/g)
    ?.find(isAlternate);
  const inPage = body
    .toString()
    .match(/<link\s[^<>]*>/gi)
    ?.find(isAlternate);
  const href = inHeader?.match(/<(.*?)>/)?.[1] ?? inPage?.match(/\shref=["']?([^"'\s>]+)/i)?.[1];
  return href && URL.parse(href.replaceAll("&amp;", "&"), url.href)?.href;
}

/** Only the server that an id belongs to is believed about it. */
async function fetchObject(address: string, reach: Reach): Promise<RemoteObject> {
  let next: string | undefined = address;
  for (let fetches = 0; isWebAddress(next) && fetches < MAX_FETCHES; fetches++) {
    const url: URL = new URL(next);
    url.hash = "";
    const reply = await get(url, reach.store, reach.client.get);
    if (!ACTIVITY_TYPES.test(reply.headers["content-type"] ?? "")) {
      next = objectLinkedFrom(reply);
      continue;
    }
    const object = parse(reply);
    [next] = addressesIn(object.id);
    if (next && new URL(next).origin === reply.url.origin) return { ...object, id: next };
  }
  throw new NotThereError("it is not in the fediverse");
}

/** What WebFinger says of a handle: its account's id, and the handle that the account goes by. */
export async function finger(handle: string, reach: UnsignedReach): Promise<{ id: string; subject: string }> {
  const [, name, host] = /^@?([^@\s/]+)@([^@\s/?#\\]+)$/.exec(handle) ?? [];
  const url = host && URL.parse(`https://${host}/.well-known/webfinger`);
  if (!url) throw new NotThereError("it is neither a handle nor a URL");
  if (reach.identity.config.federation.allowPrivateAddresses && isLocalHost(url.hostname))
    url.protocol = "http:";
  url.searchParams.set("resource", `acct:${name}@${url.host}`);
  const { links, subject } = parse(
    await get(url, reach.store, (address) => reach.client.download(address, WEBFINGER)),
  );
  const self = listOf(links)
    .map(jsonOf)
    .filter(({ rel, type }) => rel === "self" && ACTIVITY_TYPES.test(String(type)));
  const [id] = addressesIn(self);
  if (!id) throw new NotThereError("its server names no account for it");
  return { id, subject: String(subject) };
}

/** Fetches an account by its handle, its id or its page. */
export async function fetchAccount(name: string, reach: Reach): Promise<{ account: Addressee; actor: Json }> {
  const isUrl: boolean = isWebAddress(name);
  const actor = await fetchObject(isUrl ? name : (await finger(name, reach)).id, reach);
  const [own] = addressesIn(actor.inbox);
  const username = actor.preferredUsername;
  if (!own || typeof username !== "string") throw new NotThereError("it is not an account");
  const handle = isUrl ? handleAt(actor.id, username) : name;
  if (await reach.store.blocks.covers(actor.id, handle)) throw new NotThereError("it is blocked");
  const [url = actor.id] = addressesIn(actor.url);
  const [inbox = own] = addressesIn(jsonOf(actor.endpoints).sharedInbox);
  return { account: { actor: actor.id, handle, url, inbox }, actor };
}

const isPrivate = (reply: ReplyOutline): boolean => !isOpen(reply);

/** By its id or its anchor on our page. A private one also by its own page, which its server may deny us. */
async function heldReply(address: string, { store: { replies } }: Reach): Promise<ReplyOutline | undefined> {
  const all = await replies.outlines({});
  const anchor = replyAnchorIn(address);
  const paged = await replies.at(address);
  const named = paged && !isOpen(paged) ? paged.id : address;
  const held = all.find(({ id }) => id === named || (anchor && shortHash(id).startsWith(anchor)));
  // Fetching the page would give the post that the reply stood under.
  if (anchor && !held) throw new NotThereError("the blog holds no such reply");
  return held;
}

async function foundPost(object: string, author: string, reach: Reach): Promise<Outcome> {
  return { state: "found", found: { account: (await fetchAccount(author, reach)).account, object } };
}

/** Finds a post by its id or its page, and then its author. */
export async function fetchPost(address: string, reach: Reach): Promise<Outcome> {
  const held = await heldReply(address, reach);
  if (held) return isPrivate(held) ? { state: "private" } : foundPost(held.id, held.actor, reach);
  const post = await fetchObject(address, reach);
  const author = addressesIn(post.attributedTo).find((id) => new URL(id).origin === new URL(post.id).origin);
  if (!author || post.inbox) throw new NotThereError("it is not a post");
  const audience = [...listOf(post.to), ...listOf(post.cc)];
  if (!audience.some((name) => PUBLIC_NAMES.has(String(jsonOf(name).id ?? name))))
    return { state: "private" };
  return foundPost(post.id, author, reach);
}
