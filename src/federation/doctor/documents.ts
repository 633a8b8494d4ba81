import { type DefaultTreeAdapterTypes, parse } from "parse5";
import * as v from "valibot";
import { UserError } from "../../common/errors.ts";
import { MEGABYTE } from "../../common/http/limits.ts";
import { type Config, originOf } from "../../config/schema.ts";
import { ACTIVITY_JSON } from "../responses.ts";
import { PATHS } from "../vocabulary.ts";
import { failure, ok, type Verdict } from "./finding.ts";
import { contentTypeOf, PASS_ON, readJson, type Visitor } from "./visitor.ts";

const ACTIVITY_STREAMS = "https://www.w3.org/ns/activitystreams";
const MAX_PAGE_BYTES = 32 * MEGABYTE;
const SAME_CONFIG = "restart the server with this config, and let no proxy rewrite its answers";

const actorShape = v.object({
  id: v.string(),
  preferredUsername: v.string(),
  inbox: v.string(),
  endpoints: v.object({ sharedInbox: v.string() }),
  publicKey: v.object({ id: v.string(), owner: v.string(), publicKeyPem: v.string() }),
});
const postShape = v.object({ id: v.string(), attributedTo: v.string(), url: v.string() });
const outboxShape = v.object({ orderedItems: v.array(v.object({ object: v.object({ id: v.string() }) })) });

export type Actor = v.InferOutput<typeof actorShape>;
export type Post = v.InferOutput<typeof postShape>;

async function fetchDocument<Shape extends v.GenericSchema>(
  visitor: Visitor,
  url: string,
  shape: Shape,
): Promise<v.InferOutput<Shape>> {
  const reply = await visitor.ask(url, { accept: `${ACTIVITY_JSON}, application/ld+json` });
  const type = contentTypeOf(reply);
  const essence = type.split(";")[0]?.trim().toLowerCase();
  const isAccepted =
    essence === ACTIVITY_JSON || (essence === "application/ld+json" && type.includes(ACTIVITY_STREAMS));
  if (reply.status === 200 && !isAccepted) {
    throw new UserError(
      `${url} comes with ${type}, and peers take only ${ACTIVITY_JSON}`,
      "let the proxy keep the Accept and Content-Type headers, and turn off its cache and bot checks for /ap/",
    );
  }
  return readJson(reply, shape, PASS_ON);
}

function requireEqual(name: string, served: string, expected: string): void {
  if (served !== expected) throw new UserError(`${name} is ${served}, not ${expected}`, SAME_CONFIG);
}

export async function fetchActor(config: Config, visitor: Visitor): Promise<Actor> {
  const origin = originOf(config);
  const id = origin + PATHS.actor;
  const actor = await fetchDocument(visitor, id, actorShape);
  requireEqual("the actor's id", actor.id, id);
  requireEqual("the user name", actor.preferredUsername, config.federation.username);
  requireEqual("the inbox", actor.inbox, origin + PATHS.inbox);
  requireEqual("the shared inbox", actor.endpoints.sharedInbox, origin + PATHS.sharedInbox);
  requireEqual("the key's id", actor.publicKey.id, origin + PATHS.key);
  requireEqual("the key's owner", actor.publicKey.owner, id);
  return actor;
}

/** The first post of the outbox, fetched again by its id as a boost would have it. */
export async function fetchPost(config: Config, visitor: Visitor): Promise<Post | undefined> {
  const origin = originOf(config);
  const { orderedItems } = await fetchDocument(visitor, `${origin}${PATHS.outbox}?page=1`, outboxShape);
  const id = orderedItems[0]?.object.id;
  if (id === undefined) return undefined;
  requireEqual("the origin of a post's id", URL.parse(id)?.origin ?? id, origin);
  const post = await fetchDocument(visitor, id, postShape);
  requireEqual("a post's id", post.id, id);
  requireEqual("a post's author", post.attributedTo, origin + PATHS.actor);
  return post;
}

function linkIn(node: DefaultTreeAdapterTypes.ParentNode): string | undefined {
  for (const child of node.childNodes) {
    if (!("tagName" in child)) continue;
    if (child.tagName === "html" || child.tagName === "head") return linkIn(child);
    const { rel, type, href } = Object.fromEntries(child.attrs.map(({ name, value }) => [name, value]));
    if (child.tagName === "link" && rel === "alternate" && type === ACTIVITY_JSON) return href;
  }
  return undefined;
}

/** A URL that is pasted into a search box must lead to the post. */
export async function checkPage(config: Config, visitor: Visitor, { id, url }: Post): Promise<Verdict> {
  if (!url.startsWith(config.url)) {
    return failure(
      `a post's page is ${url}, which is not under ${config.url}`,
      "build, and deploy that build",
    );
  }
  const reply = await visitor.ask(url, { accept: "text/html" }, { maxBytes: MAX_PAGE_BYTES });
  if (reply.status !== 200)
    return failure(`${url} answers ${reply.status}`, "build, and deploy all of dist/");
  if (contentTypeOf(reply).includes("json")) {
    return failure(
      `${url} gives JSON to a browser`,
      "make the cache in front respect `Vary: Accept`, or turn it off",
    );
  }
  const header = /<([^<>]+)>[^<>]*application\/activity\+json/.exec(String(reply.headers.link))?.[1];
  const linked = header ?? linkIn(parse(reply.body.toString()));
  if (linked === id) return ok(`${url} links to its object`);
  return failure(
    `${url} links to ${linked ?? "no object"}, not to ${id}, so a search for its URL finds nothing`,
    "run `postrider pull`, build and deploy, and let nothing remove <link> tags from pages",
  );
}
