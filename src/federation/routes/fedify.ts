import { createFederation, type Federation } from "@fedify/fedify";
import { Person } from "@fedify/vocab";
import { handleHostOf } from "../../config/schema.ts";
import { allows } from "../objects/actor.ts";
import type { Services } from "../services.ts";
import { VERSION } from "../software.ts";
import { PATHS } from "../vocabulary.ts";

/** Fedify's routes name an actor by a variable. Ours is the one at `/ap/actor`. */
const IDENTIFIER = "actor";
const FOLLOWERS_PER_PAGE = 100;

/** Fedify's part: WebFinger, NodeInfo and the follower collections. */
export function createFedify({ identity, store }: Services): Federation<undefined> {
  const { config, origin } = identity;
  const { username } = config.federation;
  const federation = createFederation<undefined>({
    kv: store.keyValues,
    origin: { webOrigin: origin, handleHost: handleHostOf(config) },
  });

  // Only what WebFinger needs. Peers are served `actorDocument`.
  federation
    .setActorDispatcher("/ap/{identifier}", (context, identifier) =>
      identifier === IDENTIFIER
        ? new Person({
            id: context.getActorUri(identifier),
            preferredUsername: username,
            url: new URL(config.url),
            followers: context.getFollowersUri(identifier),
            following: context.getFollowingUri(identifier),
          })
        : null,
    )
    .mapHandle((_, asked) => (asked.toLowerCase() === username.toLowerCase() ? IDENTIFIER : null))
    .mapAlias((_, resource) => (resource.href === config.url ? { identifier: IDENTIFIER } : null));

  const listsFollowers = async (): Promise<boolean> =>
    allows("showFollowers", config, await store.settings.get("profile"));
  federation
    .setFollowersDispatcher("/ap/{identifier}/followers", async (_, __, cursor) => {
      if (!(await listsFollowers())) return cursor === null ? { items: [] } : null;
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
    // With no first page, Mastodon shows the count and hides the list.
    .setFirstCursor(async () => ((await listsFollowers()) ? "0" : null));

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
