import type { Generated, Kysely } from "kysely";

/** A way by which posts go out and answers come in. */
export type ChannelName = "activitypub";

export const ACTIVITYPUB: ChannelName = "activitypub";

/** The channel that a row came by. ActivityPub, unless the writer names another. */
export type Sourced = { source: Generated<ChannelName> };

/** Create, Update and Delete are of posts and the profile, and count toward their limits. Any other Delete is a Revoke. */
export type ActivityType =
  | "Create"
  | "Update"
  | "Delete"
  | "Accept"
  | "Reject"
  | "Revoke"
  | "Add"
  | "Remove"
  | "Move"
  | "Forward"
  | "Answer"
  | "Like"
  | "Undo"
  | "Notice";
export type DeliveryState = "waiting" | "reached" | "failed" | "cancelled";

/** What the fediverse was told about a post. Rows are never removed, so that no id is used twice. */
export type LedgerPost = {
  objectPath: string;
  firstKey: string;
  /** These follow the manifest at once, so that the post is recognised through a chain of renames. */
  key: string;
  source: string;
  path: string;
  title: string;
  date: number | null;
  passages: string[];
  /** Every path that it has had, the present one included. */
  paths: string[];
  /** The hash and the rendering's file change only when an edit has settled. */
  hash: string;
  file: string;
  /** The hash of the attachments' files that goes with that text, if it has any and a build has told. */
  pictures?: string | null;
  /** The hashes of its latest earlier texts, by which one that comes back is known. */
  formerHashes: string[];
  published: number;
  updated: number | null;
  /** From the announcement on the channel that the ledger was opened for. */
  announcedAt: number | null;
  deletedAt: number | null;
  /** When the server first saw it, and why it did not announce it. The first release kept neither. */
  firstSeen: number | null;
  passedOver: string | null;
  /** How a deleted post left: as a draft, or in some other way. */
  withdrawal: "draft" | "removal" | null;
  /** The object path under which a deleted post has come back. Its replies stay here until that is stored. */
  successor: string | null;
};

/** A change that was seen and not yet acted on. */
export type Observation = {
  subject: string;
  /** What the change looked like. When it differs, the wait starts again. */
  fingerprint: string;
  firstSeen: number;
  since: number;
  /** Why it needs confirming. Once set, it stays. */
  held: string | null;
  /** What made it look like an accident. It stays for as long as the fingerprint does. */
  suspicion: string | null;
};

export type Follower = {
  actor: string;
  handle: string;
  name: string;
  inbox: string;
  sharedInbox: string | null;
  /** Kept because the key of a deleted account can no longer be fetched. */
  publicKeys: { id: string; pem: string }[];
  followId: string;
  followedAt: number;
};

/** That a channel was told of a post. A post that it never heard of has none. */
export type Announcement = {
  post: string;
  channel: ChannelName;
  /** Of the text that the channel was last sent, or that the author recorded without sending. */
  hash: string;
  announcedAt: number;
  /** The other side's name for its copy, where the protocol does not use ours. */
  remoteRef: string | null;
};

export type Delivery = {
  channel: ChannelName;
  activity: number;
  inbox: string;
  host: string;
  subject: string;
  state: DeliveryState;
  attempts: number;
  firstAttemptAt: number | null;
  dueAt: number;
  reason: string | null;
};

export type WithJson<Row, Column extends keyof Row> = Omit<Row, Column> & Record<Column, string>;

export type PostRow = WithJson<LedgerPost, "paths" | "passages" | "formerHashes">;

/** A module that has tables of its own adds them to this. */
export interface Tables {
  schemaVersion: { version: number };
  settings: { name: string; value: string };
  announcements: Announcement;
  posts: Omit<PostRow, "announcedAt"> & { rendering: string; addressing: string | null };
  observations: Observation;
  followers: WithJson<Follower, "publicKeys">;
  activities: {
    number: number;
    channel: ChannelName;
    type: ActivityType;
    /** A post's object path, the actor's path, or for an Accept the follower. */
    subject: string;
    body: string;
    inboxes: number;
    createdAt: number;
  };
  deliveries: Delivery;
  keyValues: { key: string; value: string; expiresAt: number | null };
}

export type Database = Kysely<Tables>;
