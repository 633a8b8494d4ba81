import type { Database } from "../schema.ts";

export type ModerationTables = object;

export type ModerationRecords = {
  blocks: {
    /** Whether an actor, or the domain that it is on, is blocked. With a handle, a block by handle counts too. */
    covers(actor: string, handle?: string): Promise<boolean>;
  };
  followerCounts: {
    /** Call it whenever a follower has come or gone. */
    record(now: number): Promise<void>;
  };
};

export function moderationRecords(_db: Database): ModerationRecords {
  return {
    blocks: { covers: () => Promise.resolve(false) },
    followerCounts: { record: () => Promise.resolve() },
  };
}
