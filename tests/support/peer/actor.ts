import { generateKeyPairSync, randomUUID } from "node:crypto";
import { withBodySignature } from "./body-signatures.ts";
import { sample } from "./samples.ts";
import { signedHeaders } from "./signatures.ts";

const SAMPLE_SENDER = "https://mastodon.example/ap/users/115500000000000001";

/** The profile of every account on any peer, by its id, as if fetched. */
export const PROFILES = new Map();

/** The documents that each kind of server publishes for an account. The first is the actor. */
const DOCUMENTS = {
  mastodon(origin, name, serial) {
    const swaps = {
      "https://mastodon.example": origin,
      "https://files.mastodon.example": origin,
      "mastodon.example": new URL(origin).host,
      "115500000000000001": String(115500000000000001n + BigInt(serial)),
      alice: name,
    };
    const actor = sample("mastodon-actor", swaps);
    return [[actor.id, actor]];
  },
  gotosocial(origin, name) {
    const swaps = { "https://gotosocial.example": origin, bruno: name };
    const actor = sample("gotosocial-actor", swaps);
    return [
      [actor.id, actor],
      [actor.publicKey.id, sample("gotosocial-key-stub", swaps)],
    ];
  },
};

/** An account on a peer, which sends the sample activities to the blog under its own key. */
export function makeActor({ blog, origin, kind, name, serial }) {
  const documents = new Map(DOCUMENTS[kind](origin, name, serial));
  const [profile] = documents.values();
  PROFILES.set(profile.id, profile);
  const key = {
    keyId: profile.publicKey.id,
    privateKeyPem: "",
    label: kind === "gotosocial" ? "hs2019" : "rsa-sha256",
  };

  function rotateKey(keyId = key.keyId) {
    const { publicKey, privateKey } = generateKeyPairSync("rsa", {
      modulusLength: 2048,
      publicKeyEncoding: { type: "spki", format: "pem" },
      privateKeyEncoding: { type: "pkcs8", format: "pem" },
    });
    for (const document of documents.values())
      Object.assign(document.publicKey, { id: keyId, publicKeyPem: publicKey });
    Object.assign(key, { keyId, privateKeyPem: privateKey });
  }
  rotateKey();

  // A real server's second try comes seconds later. Under the same date it would be a replay.
  const lastSent = new Map();
  function nextDate(body) {
    lastSent.set(body, Math.max(Date.now(), (lastSent.get(body) ?? 0) + 1000));
    return new Date(lastSent.get(body));
  }

  const actor = {
    id: profile.id,
    inbox: profile.inbox,
    sharedInbox: profile.endpoints?.sharedInbox,
    handle: `${name}@${new URL(origin).host}`,
    documents,
    key,
    rotateKey,
    /** Set this to make the account's documents answer 410. */
    deleted: false,

    /** A sample activity from this actor to the blog, with a new id unless `changes` gives one. */
    activity: (sampleName, changes = {}) => ({
      ...sample(sampleName, {
        [SAMPLE_SENDER]: profile.id,
        "https://gotosocial.example/users/bruno": profile.id,
        "https://misskey.example/users/9zt5h8n1p4b70e2a": profile.id,
        "https://mastodon.example": origin,
        "https://files.mastodon.example": origin,
        "https://misskey.example": origin,
        "https://blog.example/ap/actor": blog.actorId,
      }),
      id: `${origin}/${randomUUID()}`,
      // The samples' own are placeholders.
      signature: undefined,
      ...changes,
    }),

    signed: (activity) => withBodySignature(activity, key),

    /** A body that Mastodon really sent, as this actor's. `post` takes the place of the post that it was about. */
    recorded(name, post = "") {
      const text = JSON.stringify(sample(`recorded/${name}`))
        .replace(/https:\/\/\w\.example\.com\/(ap\/users\/\d+|actor)/g, profile.id)
        .replace(/https:\/\/\w\.example\.com/g, origin)
        .replace(/https:\/\/blog\.example\.com\/ap\/posts\/\w+/g, post)
        .replaceAll("https://blog.example.com", blog.origin);
      const activity = JSON.parse(text);
      if (activity.object.publicKey)
        Object.assign(activity.object, { publicKey: profile.publicKey, inbox: profile.inbox });
      return activity.signature ? actor.signed(activity) : activity;
    },

    /** Signs and posts an activity, and gives the status. `tamper` may change the request after signing. */
    async send(
      activity,
      { inbox = `${blog.actorId}/inbox`, date = undefined, tamper = undefined, signer = key } = {},
    ) {
      const request = { method: "POST", body: JSON.stringify(activity) };
      request.headers = await signedHeaders(
        { ...request, url: inbox, date: date ?? nextDate(request.body) },
        signer,
      );
      await tamper?.(request);
      return (await blog.request(inbox, request)).status;
    },
  };
  return actor;
}
