import type { Manifest, ManifestPost } from "../../manifest/manifest.ts";
import type { Outcomes } from "../outreach/queries.ts";
import type { Addressing } from "../store/ledger.ts";
import type { Query } from "../store/lookups.ts";
import type { LedgerPost, Observation } from "../store/schema.ts";
import type { Restored } from "../store/settings.ts";

export type Announcement = "Create" | "Update" | "Delete" | "Add" | "Remove";

/** All that a plan depends on. */
export type Situation = {
  manifest: Manifest;
  ledger: readonly LedgerPost[];
  origin: string;
  /** Of the ledger's notes, by object path. */
  addressings: ReadonlyMap<string, Addressing>;
  outcomes: Outcomes;
  /** The object paths in the featured collection. */
  pins: readonly string[];
  observations: readonly Observation[];
  /** The profile's hash when followers last heard of it. */
  profileHash: string | undefined;
  sentInLastHour: Partial<Record<Announcement, number>>;
  hasFollowers: boolean;
  settleSeconds: number;
  timezone: string;
  now: number;
  restored?: Restored;
  /** The author has confirmed all that is held, or each step whose "subject fingerprint" is in the set. */
  confirm?: boolean | ReadonlySet<string>;
  /** The key of a post that the author announces on purpose. */
  announce?: string;
};

export type Change = {
  action: "add" | "edit" | "remove" | "pin" | "unpin" | "profile";
  /** What followers are sent, if anything. */
  activity: Announcement | null;
  /** The ledger's entry once the change is made. The profile has none. */
  entry?: LedgerPost;
  reason: string;
  /** Names the change from one build to the next. */
  subject: string;
  fingerprint: string;
  /** Why it may be an accident, whatever the numbers. */
  doubt?: string;
  /** The author asked for it by name, so it neither waits nor is held. */
  onPurpose?: boolean;
  /** Like a doubt, but it holds the change only for as long as it applies, and also one made on purpose. */
  caveat?: string;
  /** Why it cannot be sent, confirmed or not. */
  refusal?: string;
  /** The lookups that it depends on, and which of them has no answer yet. */
  queries?: Query[];
  waitsFor?: string;
  /** The object path of a post whose coming or going it must not overtake. */
  follows?: string;
  addressing?: Addressing;
  /** It reaches people who need not be followers. */
  notifies?: boolean;
};

export type Step = Change & {
  state: "ready" | "settling" | "waiting" | "held" | "blocked";
  settlesAt: number;
  /** Why it waits or is held or blocked, or will be held once it has settled. */
  hold: string | null;
  /** To be stored unless the step is taken. */
  observation: Observation;
};

/** A post of the manifest with its entry, which for a post that has not settled is not stored yet. */
export type Listing = { post: ManifestPost; entry: LedgerPost };

export type Plan = {
  listings: Listing[];
  /** Entries with a new name, URL or rendering. They are stored at once and send nothing. */
  refreshed: LedgerPost[];
  /** In the order of sending. */
  steps: Step[];
};
