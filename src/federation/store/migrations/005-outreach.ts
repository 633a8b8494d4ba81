import type { Database } from "../schema.ts";
import { primary, required } from "./columns.ts";

export async function addOutreach({ schema }: Database): Promise<void> {
  await schema.alterTable("posts").addColumn("addressing", "text").execute();
  await schema
    .createTable("lookups")
    .addColumn("query", "text", primary)
    .addColumn("outcome", "text", required)
    .addColumn("attempts", "integer", required)
    .addColumn("dueAt", "bigint")
    .execute();
}
