import { sql } from "kysely";
import type { Database } from "../schema.ts";
import { required } from "./columns.ts";

/** All that was stored until now came by, or went to, ActivityPub. */
export async function addChannels(db: Database): Promise<void> {
  const { schema } = db;
  const statements = [
    ...[
      ["activities", "channel"],
      ["deliveries", "channel"],
      ["replies", "source"],
      ["reactions", "source"],
    ].map(([table = "", name = ""]) =>
      schema.alterTable(table).addColumn(name, "text", (column) => column.notNull().defaultTo("activitypub")),
    ),
    schema
      .createTable("announcements")
      .addColumn("post", "text", required)
      .addColumn("channel", "text", required)
      .addColumn("hash", "text", required)
      .addColumn("announcedAt", "bigint", required)
      .addColumn("remoteRef", "text")
      .addPrimaryKeyConstraint("announcementsKey", ["post", "channel"]),
    schema.createIndex("quotesByActor").on("quotes").column("actor"),
  ];
  for (const statement of statements) await statement.execute();
  await sql`insert into announcements (post, channel, hash, announced_at)
    select object_path, 'activitypub', hash, announced_at from posts where announced_at is not null`.execute(
    db,
  );
  await schema.alterTable("posts").dropColumn("announcedAt").execute();
}
