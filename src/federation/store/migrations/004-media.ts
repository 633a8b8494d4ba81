import type { Database } from "../schema.ts";
import { primary, required } from "./columns.ts";

export async function addMedia({ schema }: Database): Promise<void> {
  const statements = [
    schema
      .createTable("pictures")
      .addColumn("key", "text", primary)
      .addColumn("url", "text", required)
      .addColumn("kind", "text", required)
      .addColumn("attempts", "integer", required)
      .addColumn("dueAt", "bigint")
      .addColumn("file", "text")
      .addColumn("width", "integer", required)
      .addColumn("height", "integer", required)
      // SQLite takes PostgreSQL's name for the type, and stores the bytes as they are.
      .addColumn("bytes", "bytea"),
    schema.createIndex("picturesByDueAt").on("pictures").column("dueAt"),
    schema.createIndex("picturesByFile").on("pictures").column("file"),
    schema
      .createTable("pictureUses")
      .addColumn("owner", "text", required)
      .addColumn("picture", "text", required)
      .addPrimaryKeyConstraint("pictureUsesKey", ["owner", "picture"]),
    schema.createIndex("pictureUsesByPicture").on("pictureUses").column("picture"),
  ];
  for (const statement of statements) await statement.execute();
}
