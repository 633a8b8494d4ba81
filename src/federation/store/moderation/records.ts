import type { Database } from "../schema.ts";
import { type Block, type BlockStore, blockStore } from "./blocks.ts";
import { type FollowerCount, type FollowerCountStore, followerCountStore } from "./follower-counts.ts";
import { type Login, type LoginStore, loginStore } from "./logins.ts";

declare module "../schema.ts" {
  interface Tables {
    blocks: Block;
    followerCounts: FollowerCount;
    logins: Login;
  }
}

export type ModerationRecords = {
  blocks: BlockStore;
  followerCounts: FollowerCountStore;
  logins: LoginStore;
};

export function moderationRecords(db: Database): ModerationRecords {
  return { blocks: blockStore(db), followerCounts: followerCountStore(db), logins: loginStore(db) };
}
