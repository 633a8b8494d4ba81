import type { Database } from "../schema.ts";
import { primary, required } from "./columns.ts";

export async function createFirstTables(db: Database): Promise<void> {
  const { schema } = db;
  const statements = [
    schema.createTable("schemaVersion").addColumn("version", "integer", required),
    db.insertInto("schemaVersion").values({ version: 0 }),
    schema.createTable("settings").addColumn("name", "text", primary).addColumn("value", "text", required),
    schema
      .createTable("posts")
      .addColumn("objectPath", "text", primary)
      .addColumn("firstKey", "text", required)
      .addColumn("key", "text", required)
      .addColumn("source", "text", required)
      .addColumn("path", "text", required)
      .addColumn("title", "text", required)
      .addColumn("date", "bigint")
      .addColumn("paths", "text", required)
      .addColumn("hash", "text", required)
      .addColumn("file", "text", required)
      .addColumn("published", "bigint", required)
      .addColumn("updated", "bigint")
      .addColumn("announcedAt", "bigint")
      .addColumn("deletedAt", "bigint")
      .addColumn("rendering", "text", required),
    schema.createIndex("postsByDate").on("posts").columns(["published", "objectPath"]),
    schema
      .createTable("observations")
      .addColumn("subject", "text", primary)
      .addColumn("fingerprint", "text", required)
      .addColumn("firstSeen", "bigint", required)
      .addColumn("since", "bigint", required)
      .addColumn("held", "text"),
    schema
      .createTable("followers")
      .addColumn("actor", "text", primary)
      .addColumn("handle", "text", required)
      .addColumn("name", "text", required)
      .addColumn("inbox", "text", required)
      .addColumn("sharedInbox", "text")
      .addColumn("publicKeys", "text", required)
      .addColumn("followId", "text", required)
      .addColumn("followedAt", "bigint", required),
    schema.createIndex("followersByInbox").on("followers").column("inbox"),
    schema.createIndex("followersBySharedInbox").on("followers").column("sharedInbox"),
    schema
      .createTable("activities")
      .addColumn("number", "bigint", primary)
      .addColumn("type", "text", required)
      .addColumn("subject", "text", required)
      .addColumn("inboxes", "integer", required)
      .addColumn("createdAt", "bigint", required)
      .addColumn("body", "text", required),
    schema.createIndex("activitiesByTime").on("activities").column("createdAt"),
    schema
      .createTable("deliveries")
      .addColumn("activity", "bigint", required)
      .addColumn("inbox", "text", required)
      .addColumn("host", "text", required)
      .addColumn("subject", "text", required)
      .addColumn("state", "text", required)
      .addColumn("attempts", "integer", required)
      .addColumn("firstAttemptAt", "bigint")
      .addColumn("dueAt", "bigint", required)
      .addColumn("reason", "text")
      .addPrimaryKeyConstraint("deliveriesKey", ["activity", "inbox"]),
    schema.createIndex("deliveriesDue").on("deliveries").columns(["state", "dueAt"]),
    schema
      .createIndex("deliveriesInOrder")
      .on("deliveries")
      .columns(["subject", "inbox", "state", "activity"]),
    schema
      .createTable("keyValues")
      .addColumn("key", "text", primary)
      .addColumn("value", "text", required)
      .addColumn("expiresAt", "bigint"),
  ];
  for (const statement of statements) await statement.execute();
}
