import type { Database, Sourced } from "../schema.ts";
import { raiseAllStamps } from "../stamps.ts";
import type { Feature, FeatureStore } from "./features.ts";
import { featureStore } from "./features.ts";
import type { ForwardRow, ForwardStore } from "./forwards.ts";
import { forwardStore } from "./forwards.ts";
import type { HolderRow, HolderStore } from "./holders.ts";
import { holderStore } from "./holders.ts";
import { moveConversation } from "./move.ts";
import type { Orphan, OrphanStore } from "./orphans.ts";
import { orphanStore } from "./orphans.ts";
import { type PeopleStore, type PersonRow, peopleStore } from "./people.ts";
import { type Quote, type QuoteStore, quoteStore } from "./quotes.ts";
import { type Reaction, type ReactionStore, reactionStore } from "./reactions.ts";
import { type ReplyRow, type ReplyStore, replyStore } from "./replies.ts";
import { type ReportRow, type ReportStore, reportStore } from "./reports.ts";
import { type WithdrawalRow, type WithdrawalStore, withdrawalStore } from "./withdrawals.ts";

declare module "../schema.ts" {
  interface Tables {
    people: PersonRow;
    replies: ReplyRow & Sourced;
    reactions: Reaction & Sourced;
    quotes: Quote;
    reports: ReportRow;
    withdrawals: WithdrawalRow;
    holders: HolderRow;
    forwards: ForwardRow;
    orphans: Orphan;
    features: Feature;
  }
}

export type ConversationRecords = {
  people: PeopleStore;
  replies: ReplyStore;
  reactions: ReactionStore;
  quotes: QuoteStore;
  reports: ReportStore;
  withdrawals: WithdrawalStore;
  holders: HolderStore;
  forwards: ForwardStore;
  orphans: OrphanStore;
  features: FeatureStore;
  moveConversation(from: string, to: string): Promise<void>;
  /** For a restore, which has replaced rows behind the backs of the writers. */
  noteRestore(): Promise<void>;
};

export function conversationRecords(db: Database): ConversationRecords {
  return {
    people: peopleStore(db),
    replies: replyStore(db),
    reactions: reactionStore(db),
    quotes: quoteStore(db),
    reports: reportStore(db),
    withdrawals: withdrawalStore(db),
    holders: holderStore(db),
    forwards: forwardStore(db),
    orphans: orphanStore(db),
    features: featureStore(db),
    moveConversation: (from, to) => moveConversation(db, from, to),
    noteRestore: () => raiseAllStamps(db),
  };
}
