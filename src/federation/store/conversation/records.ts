import type { Database } from "../schema.ts";

export type ConversationTables = object;
export type ConversationRecords = object;

export function conversationRecords(_db: Database): ConversationRecords {
  return {};
}
