import type { Database } from "../schema.ts";

export async function addModeration(_db: Database): Promise<void> {}
