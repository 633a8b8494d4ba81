import type { Database } from "../schema.ts";
import { primary, required } from "./columns.ts";

export async function addConversation({ schema }: Database): Promise<void> {
  const statements = [
    schema
      .createTable("people")
      .addColumn("actor", "text", primary)
      .addColumn("handle", "text", required)
      .addColumn("name", "text", required)
      .addColumn("profile", "text", required)
      .addColumn("fetchedAt", "bigint", required),
    schema
      .createTable("replies")
      .addColumn("id", "text", primary)
      .addColumn("actor", "text", required)
      .addColumn("inReplyTo", "text")
      .addColumn("post", "text")
      .addColumn("audience", "text", required)
      .addColumn("firstVersion", "text", required)
      .addColumn("version", "text", required)
      .addColumn("approvedVersion", "text")
      .addColumn("hiddenAt", "bigint")
      .addColumn("receivedAt", "bigint", required)
      .addColumn("content", "text", required),
    schema.createIndex("repliesByPost").on("replies").column("post"),
    schema.createIndex("repliesByParent").on("replies").column("inReplyTo"),
    schema.createIndex("repliesByActor").on("replies").column("actor"),
    schema
      .createTable("reactions")
      .addColumn("actor", "text", required)
      .addColumn("activity", "text", required)
      .addColumn("post", "text", required)
      .addColumn("kind", "text", required)
      .addPrimaryKeyConstraint("reactionsKey", ["actor", "activity", "post", "kind"]),
    schema.createIndex("reactionsByPost").on("reactions").columns(["post", "actor"]),
    schema
      .createTable("quotes")
      .addColumn("id", "text", primary)
      .addColumn("actor", "text", required)
      .addColumn("post", "text", required)
      .addColumn("url", "text", required)
      .addColumn("audience", "text", required)
      .addColumn("token", "text")
      .addColumn("receivedAt", "bigint", required)
      .addColumn("revokedAt", "bigint"),
    schema.createIndex("quotesByPost").on("quotes").column("post"),
    schema.createIndex("quotesByToken").on("quotes").column("token"),
    schema
      .createTable("reports")
      .addColumn("id", "text", primary)
      .addColumn("actor", "text", required)
      .addColumn("comment", "text", required)
      .addColumn("objects", "text", required)
      .addColumn("receivedAt", "bigint", required)
      .addColumn("dismissedAt", "bigint"),
    schema.createTable("withdrawals").addColumn("key", "text", primary).addColumn("expiresAt", "bigint"),
    schema.createIndex("withdrawalsByExpiry").on("withdrawals").column("expiresAt"),
  ];
  for (const statement of statements) await statement.execute();
}
