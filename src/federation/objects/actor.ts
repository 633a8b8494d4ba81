import type { Config } from "../../config/schema.ts";
import { handleOf } from "../../config/schema.ts";
import { type PROFILE_SWITCHES, type Profile, urlOfPath } from "../../manifest/manifest.ts";
import type { Identity } from "../identity.ts";
import { aliasesOf, outcomesOf } from "../lookup-queries.ts";
import type { Records } from "../store/store.ts";
import { isoSecond } from "../time.ts";
import { type ActivityJson, PATHS, PUBLIC } from "../vocabulary.ts";

/** The server and the build may each have their own copy of the config, and a no in either counts. */
export function allows(
  setting: (typeof PROFILE_SWITCHES)[number],
  { federation }: Config,
  profile: Profile | undefined,
): boolean {
  return federation[setting] && !profile?.turnedOff?.includes(setting);
}

/** Before the first build there is no profile, but peers must still find the key. */
function actorDocument({ config, origin, keys }: Identity, profile: Profile | undefined): ActivityJson {
  const id = origin + PATHS.actor;
  const discoverable = allows("discoverable", config, profile);
  const image = (picture: Profile["avatar"]): object | undefined =>
    picture && { type: "Image", mediaType: picture.mediaType, url: urlOfPath(config.url, picture.path) };
  return {
    id,
    type: "Person",
    preferredUsername: config.federation.username,
    webfinger: handleOf(config),
    name: profile?.name ?? config.federation.name ?? config.title,
    summary: profile?.summary,
    url: config.url,
    icon: image(profile?.avatar),
    image: image(profile?.header),
    attachment: (profile?.fields ?? []).map((field) => ({ type: "PropertyValue", ...field })),
    published: isoSecond(keys.createdAt),
    manuallyApprovesFollowers: false,
    discoverable,
    indexable: allows("indexable", config, profile),
    interactionPolicy: { canFeature: { automaticApproval: [discoverable ? PUBLIC : id] } },
    attributionDomains: [new URL(config.url).hostname],
    inbox: origin + PATHS.inbox,
    outbox: origin + PATHS.outbox,
    followers: origin + PATHS.followers,
    following: origin + PATHS.following,
    featured: origin + PATHS.featured,
    endpoints: { sharedInbox: origin + PATHS.sharedInbox },
    publicKey: { id: origin + PATHS.key, owner: id, publicKeyPem: keys.publicPem },
  };
}

/** The actor as it is served: with the build's profile, else the last one that was seen. */
export async function currentActor(
  identity: Identity,
  { settings, lookups }: Records,
  built?: Profile,
): Promise<ActivityJson> {
  const profile = built ?? (await settings.get("profile"));
  const aliases = profile?.alsoKnownAs?.length ? aliasesOf(profile, outcomesOf(await lookups.all())) : [];
  return {
    ...actorDocument(identity, profile),
    alsoKnownAs: aliases.length > 0 ? aliases : undefined,
    movedTo: (await settings.get("movedTo")) ?? undefined,
  };
}
