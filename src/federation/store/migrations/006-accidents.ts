import type { Database } from "../schema.ts";

export async function addAccidentRecords({ schema }: Database): Promise<void> {
  const posts = schema.alterTable("posts");
  const statements = [
    posts.addColumn("formerHashes", "text", (column) => column.notNull().defaultTo("[]")),
    posts.addColumn("passages", "text", (column) => column.notNull().defaultTo("[]")),
    posts.addColumn("firstSeen", "bigint"),
    posts.addColumn("passedOver", "text"),
    posts.addColumn("withdrawal", "text"),
    posts.addColumn("successor", "text"),
    schema.createIndex("postsBySuccessor").on("posts").column("successor"),
    schema.alterTable("observations").addColumn("suspicion", "text"),
  ];
  for (const statement of statements) await statement.execute();
}
