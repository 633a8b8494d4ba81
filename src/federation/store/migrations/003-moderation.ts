import { batches } from "../batches.ts";
import { startOfDay } from "../moderation/follower-counts.ts";
import type { Database } from "../schema.ts";
import { primary, required } from "./columns.ts";

export async function addModeration(db: Database): Promise<void> {
  const { schema } = db;
  const statements = [
    schema
      .createTable("blocks")
      .addColumn("name", "text", primary)
      .addColumn("kind", "text", required)
      .addColumn("actor", "text")
      .addColumn("createdAt", "bigint", required),
    schema.createIndex("blocksByActor").on("blocks").column("actor"),
    schema
      .createTable("followerCounts")
      .addColumn("day", "bigint", primary)
      .addColumn("count", "integer", required),
    schema
      .createTable("logins")
      .addColumn("kind", "text", required)
      .addColumn("name", "text", required)
      .addColumn("expiresAt", "bigint", required),
  ];
  for (const statement of statements) await statement.execute();

  // Of the time before this table, all that is known is when today's followers came.
  const followers = await db.selectFrom("followers").select("followedAt").orderBy("followedAt").execute();
  const counts = new Map(followers.map(({ followedAt }, index) => [startOfDay(followedAt), index + 1]));
  for (const rows of batches([...counts].map(([day, count]) => ({ day, count })))) {
    await db.insertInto("followerCounts").values(rows).execute();
  }
}
