import type { Database } from "../schema.ts";

export async function addOutreach(_db: Database): Promise<void> {}
