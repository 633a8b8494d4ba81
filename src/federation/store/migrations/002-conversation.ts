import type { Database } from "../schema.ts";

export async function addConversation(_db: Database): Promise<void> {}
