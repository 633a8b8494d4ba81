import type { Manifest, ManifestPost } from "../../manifest/manifest.ts";
import type { Outcomes } from "../lookup-queries.ts";
import type { Addressing } from "../store/ledger.ts";
import type { Query } from "../store/lookups.ts";
import type { LedgerPost, Observation } from "../store/schema.ts";
import type { CopyState, Restored } from "../store/settings.ts";
import type { BuildOrder } from "./build-order.ts";

export type PostActivityType = "Create" | "Update" | "Delete" | "Add" | "Remove";

/** All that is held, or the changes whose `versionOf` is in the set. */
export type Choice = boolean | ReadonlySet<string>;

/** All that a plan depends on. */
export type PlanInput = {
  manifest: Manifest;
  build: BuildOrder;
  ledger: readonly LedgerPost[];
  origin: string;
  /** Of the ledger's notes, by object path. */
  addressings: ReadonlyMap<string, Addressing>;
  outcomes: Outcomes;
  /** The object paths in the featured collection. */
  pins: readonly string[];
  /** The object paths of the posts that some server has fetched, whether or not they were announced. */
  fetched?: ReadonlySet<string>;
  observations: readonly Observation[];
  /** The profile's hash when followers last heard of it. */
  profileHash: string | undefined;
  sentInLastHour: Partial<Record<PostActivityType, number>>;
  hasFollowers: boolean;
  settleSeconds: number;
  timezone: string;
  now: number;
  restored?: Restored;
  copy?: CopyState | null;
  /** What the author has confirmed, and what is to be recorded without being sent. */
  confirm?: Choice;
  quietly?: Choice;
  /** The key of a post that the author announces on purpose. */
  announce?: string;
};

export type Change = {
  action: "add" | "edit" | "remove" | "pin" | "unpin" | "profile";
  /** What followers are sent, if anything. */
  activity: PostActivityType | null;
  /** The ledger's entry once the change is made. The profile has none. */
  entry?: LedgerPost;
  reason: string;
  /** Names the change from one build to the next. */
  subject: string;
  fingerprint: string;
  // Three reasons to hold a change. They differ in how long the hold lasts.
  /** Once the change has settled with this, it stays held, even if it is altered. */
  doubt?: string;
  /** From the moment that this is seen, the change is held until it is altered. */
  suspicion?: string;
  /** The change is held only while this applies, even one made on purpose. */
  caveat?: string;
  /** Confirming does not send it; its caveat says what does. */
  isUnconfirmable?: boolean;
  /** It does not settle before this time. */
  notBefore?: number;
  /** The object path of the deleted entry that a post comes back from, under a new id. */
  forebear?: string;
  /** It is the Delete of a post that was never announced. */
  wasOnlyFetched?: boolean;
  /** Followers are known to have the post, although a restored ledger lacks it. */
  wasSent?: boolean;
  /** The author asked for it by name, so it neither waits nor is held. */
  onPurpose?: boolean;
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
  /** The author has asked for it to be recorded and not sent. */
  isQuiet?: boolean;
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
