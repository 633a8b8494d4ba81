import type { Manifest, ManifestPost } from "../../manifest/manifest.ts";
import type { LedgerPost, Observation } from "../store/schema.ts";

export type Announcement = "Create" | "Update" | "Delete";

/** All that a plan depends on. */
export type Situation = {
  manifest: Manifest;
  ledger: readonly LedgerPost[];
  observations: readonly Observation[];
  /** The profile's hash when followers last heard of it. */
  profileHash: string | undefined;
  sentInLastHour: Partial<Record<Announcement, number>>;
  hasFollowers: boolean;
  settleSeconds: number;
  timezone: string;
  now: number;
  /** The author has confirmed what is held. */
  confirm?: boolean;
  /** The key of a post that the author announces on purpose. */
  announce?: string;
};

export type Change = {
  action: "add" | "edit" | "remove" | "profile";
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
};

export type Step = Change & {
  state: "ready" | "settling" | "held";
  settlesAt: number;
  /** Why it is held, or will be once it has settled. */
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
