import type { Profile } from "../../manifest/manifest.ts";
import type { Courier } from "../delivery/attempt.ts";
import type { Identity } from "../identity.ts";
import type { Outgoing } from "../store/queue.ts";
import type { Records } from "../store/store.ts";
import type { Prepared } from "./obstacles.ts";
import type { BuildSource } from "./source.ts";
import type { Step } from "./types.ts";

/** One transaction of publishing. */
export type Run = {
  identity: Identity;
  source: BuildSource;
  records: Records;
  profile: Profile;
  now: number;
};

/** A message, and the addresses that it is queued for. */
export type Job = Outgoing & { addresses: string[] };

/** The publishing half of a channel. A command has only this half, since only the server delivers. */
export type Announcer = Pick<Courier, "name"> & {
  /** What a change that has settled means on this channel, or why it cannot be sent. It stores nothing. */
  jobsFor(change: Step & { prepared: Prepared }, run: Run): Promise<Job[] | string>;
};

export type Channel = Announcer & Courier;
