import { handleAt } from "../../targets.ts";
import { batches } from "../batches.ts";
import type { Database } from "../schema.ts";
import { primary, required } from "./columns.ts";

async function measureReplies(db: Database): Promise<void> {
  // One at a time, since all together may not fit in memory.
  for (const { id } of await db.selectFrom("replies").select("id").execute()) {
    const { content } = await db
      .selectFrom("replies")
      .select("content")
      .where("id", "=", id)
      .executeTakeFirstOrThrow();
    await db
      .updateTable("replies")
      .set({ bytes: Buffer.byteLength(content), published: JSON.parse(content).published })
      .where("id", "=", id)
      .execute();
  }
}

/** Whoever has answered, liked, boosted or quoted a post has a copy of it. */
async function findHolders(db: Database): Promise<void> {
  const people = await db.selectFrom("people").select(["actor", "profile"]).execute();
  const followers = await db
    .selectFrom("followers")
    .select(["actor", "sharedInbox"])
    .where("sharedInbox", "is not", null)
    .execute();
  const shared = new Map(followers.map(({ actor, sharedInbox }) => [new URL(actor).host, sharedInbox]));
  const inboxes = new Map<string, string | null>(
    people.map(({ actor, profile }) => [actor, JSON.parse(profile).inbox]),
  );
  for (const table of ["replies", "reactions", "quotes"] as const) {
    const rows = (await db.selectFrom(table).select(["post", "actor"]).distinct().execute()).flatMap(
      ({ post, actor }) => {
        const host = URL.parse(actor)?.host ?? "";
        const inbox = shared.get(host) ?? inboxes.get(actor);
        return post && inbox ? { post, host, inbox, isShared: Number(shared.has(host)) } : [];
      },
    );
    for (const batch of batches(rows))
      await db
        .insertInto("holders")
        .values(batch)
        .onConflict((conflict) => conflict.doNothing())
        .execute();
  }
  const added = await db
    .selectFrom("activities")
    .select("subject")
    .distinct()
    .where("type", "=", "Add")
    .execute();
  if (added.length > 0)
    await db
      .insertInto("settings")
      .values({ name: "formerPins", value: JSON.stringify(added.map(({ subject }) => subject)) })
      .execute();
}

async function mendHandles(db: Database): Promise<void> {
  for (const table of ["people", "followers"] as const) {
    for (const { actor, handle } of await db
      .selectFrom(table)
      .select(["actor", "handle"])
      .where("handle", "like", "@%")
      .execute()) {
      const mended = handleAt(actor, handle.slice(1));
      if (mended !== handle)
        await db.updateTable(table).set({ handle: mended }).where("actor", "=", actor).execute();
    }
  }
}

export async function addMembership(db: Database): Promise<void> {
  const { schema } = db;
  const statements = [
    ...(
      [
        ["people", "suspendedAt"],
        ["reactions", "published"],
        ["reactions", "receivedAt"],
        ["withdrawals", "at"],
        ["blocks", "lookUpAt"],
      ] as const
    ).map(([table, name]) => schema.alterTable(table).addColumn(name, "bigint")),
    ...["bytes", "published"].map((name) =>
      schema.alterTable("replies").addColumn(name, "bigint", (column) => column.notNull().defaultTo(0)),
    ),
    schema.alterTable("replies").addColumn("ownLike", "text"),
    schema.alterTable("posts").addColumn("pictures", "text"),
    schema.dropIndex("repliesByPost"),
    schema.createIndex("repliesByPost").on("replies").columns(["post", "id"]),
    schema.createIndex("repliesByTime").on("replies").column("receivedAt"),
    schema
      .createTable("holders")
      .addColumn("post", "text", required)
      .addColumn("host", "text", required)
      .addColumn("inbox", "text", required)
      .addColumn("isShared", "integer", required)
      .addPrimaryKeyConstraint("holdersKey", ["post", "host"]),
    schema
      .createTable("forwards")
      .addColumn("reply", "text", primary)
      .addColumn("version", "text", required)
      .addColumn("body", "text")
      .addColumn("receivedAt", "bigint", required)
      .addColumn("sentAt", "bigint"),
    schema
      .createTable("orphans")
      .addColumn("reply", "text", primary)
      .addColumn("attempts", "integer", required)
      .addColumn("dueAt", "bigint", required),
    schema
      .createTable("features")
      .addColumn("collection", "text", primary)
      .addColumn("actor", "text", required)
      .addColumn("name", "text", required)
      .addColumn("item", "text")
      .addColumn("token", "text", required)
      .addColumn("receivedAt", "bigint", required)
      .addColumn("revokedAt", "bigint"),
    schema.createIndex("featuresByActor").on("features").column("actor"),
    db.updateTable("blocks").set({ lookUpAt: 0 }).where("actor", "is", null).where("name", "like", "@%"),
  ];
  for (const statement of statements) await statement.execute();
  await measureReplies(db);
  await findHolders(db);
  await mendHandles(db);
}
