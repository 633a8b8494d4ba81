import type { Database } from "../schema.ts";

export async function addMedia(_db: Database): Promise<void> {}
