import { createFederation, type Federation, type KvStore } from "@fedify/fedify";
import {
  Announce,
  Block,
  Create,
  Delete,
  EmojiReact,
  Endpoints,
  Flag,
  Follow,
  Like,
  Person,
  QuoteRequest,
  Undo,
  Update,
} from "@fedify/vocab";
import { handleHostOf } from "../../config/schema.ts";
import { onBlock, onFollow } from "../inbox/following.ts";
import { onDelete, onUndo, onUpdate } from "../inbox/handlers.ts";
import { onNote, onQuoteRequest } from "../inbox/notes.ts";
import { onFlag, onReaction } from "../inbox/reactions.ts";
import { log } from "../logging.ts";
import { contextLoader, documentLoader } from "../network/loaders.ts";
import type { InboxServices } from "../services.ts";
import { VERSION } from "../software.ts";
import { PATHS } from "../vocabulary.ts";

/** Fedify's routes name an actor by a variable. Ours is the one at `/ap/actor`. */
const IDENTIFIER = "actor";
const FOLLOWERS_PER_PAGE = 100;

/** Fedify would refuse a server for ten minutes after one failed fetch of its key, and forget the good key. */
function withoutFailures(kv: KvStore): KvStore {
  return {
    ...kv,
    async set(key, value, options) {
      if (value !== null && !key.includes("__fetchError")) await kv.set(key, value, options);
    },
  };
}

/** Fedify's part: WebFinger, NodeInfo, the follower collections, and checking and reading what comes in. */
export function createFedify({ identity, store, client }: InboxServices): Federation<InboxServices> {
  const { config, origin } = identity;
  const { username } = config.federation;
  const documents = documentLoader(client);
  const contexts = contextLoader(client, store.keyValues);
  const federation = createFederation<InboxServices>({
    kv: withoutFailures(store.keyValues),
    publicKeyTtl: { days: 1 },
    origin: { webOrigin: origin, handleHost: handleHostOf(config) },
    documentLoaderFactory: () => documents,
    authenticatedDocumentLoaderFactory: () => documents,
    contextLoaderFactory: () => contexts,
  });

  // Only what WebFinger and the inbox need. Peers are served `actorDocument`.
  federation
    .setActorDispatcher("/ap/{identifier}", (context, identifier) =>
      identifier === IDENTIFIER
        ? new Person({
            id: context.getActorUri(identifier),
            preferredUsername: username,
            url: new URL(config.url),
            inbox: context.getInboxUri(identifier),
            endpoints: new Endpoints({ sharedInbox: context.getInboxUri() }),
            followers: context.getFollowersUri(identifier),
            following: context.getFollowingUri(identifier),
          })
        : null,
    )
    .setKeyPairsDispatcher(() => [client.keyPair])
    .mapHandle((_, asked) => (asked.toLowerCase() === username.toLowerCase() ? IDENTIFIER : null))
    .mapAlias((_, resource) => (resource.href === config.url ? { identifier: IDENTIFIER } : null));

  federation
    .setInboxListeners("/ap/{identifier}/inbox", PATHS.sharedInbox)
    // GoToSocial and Misskey use an id for more than one activity, and our handlers can run twice.
    .withIdempotency(() => null)
    .on(Follow, onFollow)
    .on(Undo, onUndo)
    .on(Block, onBlock)
    .on(Delete, onDelete)
    .on(Update, onUpdate)
    .on(Create, onNote)
    .on(QuoteRequest, onQuoteRequest)
    .on(Like, onReaction)
    .on(EmojiReact, onReaction)
    .on(Announce, onReaction)
    .on(Flag, onFlag)
    .onError((_, error) => log.warn("Could not handle an incoming activity: {kind}", { kind: error.name }));

  federation
    .setFollowersDispatcher("/ap/{identifier}/followers", async (_, __, cursor) => {
      if (!/^\d{1,9}$/.test(cursor ?? "")) return null;
      const offset = Number(cursor);
      const found = await store.followers.list({ offset, limit: FOLLOWERS_PER_PAGE + 1 });
      return {
        items: found
          .slice(0, FOLLOWERS_PER_PAGE)
          .map(({ actor, inbox }) => ({ id: new URL(actor), inboxId: new URL(inbox) })),
        nextCursor: found.length > FOLLOWERS_PER_PAGE ? String(offset + FOLLOWERS_PER_PAGE) : null,
      };
    })
    .setCounter(() => store.followers.count())
    .setFirstCursor(() => "0");

  // Without a first page here, Mastodon shows both lists as hidden.
  federation
    .setFollowingDispatcher("/ap/{identifier}/following", () => ({ items: [] }))
    .setCounter(() => 0)
    .setFirstCursor(() => "0");

  federation.setNodeInfoDispatcher(PATHS.nodeInfo, async () => ({
    software: { name: "postrider", version: VERSION },
    protocols: ["activitypub"],
    openRegistrations: false,
    usage: { users: { total: 1 }, localPosts: await store.ledger.count(), localComments: 0 },
  }));

  return federation;
}
