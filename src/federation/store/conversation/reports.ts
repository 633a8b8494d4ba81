import type { Database, WithJson } from "../schema.ts";

/** A Flag. It is for the author alone. */
export type Report = {
  /** Ours, and short. */
  id: string;
  /** As a rule a server's own actor, which hides who reported. */
  actor: string;
  /** Text. */
  comment: string;
  /** The ids of what is reported: accounts, our posts, or replies. */
  objects: string[];
  receivedAt: number;
};

export type ReportRow = WithJson<Report, "objects"> & { dismissedAt: number | null };

export type ReportStore = {
  /** Those that are not dismissed, newest first. */
  list(): Promise<Report[]>;
  /** A report that comes again changes nothing, and so stays dismissed. */
  add(report: Report): Promise<void>;
  /** Says whether there is such a report. */
  dismiss(id: string): Promise<boolean>;
  remove(actor: string): Promise<void>;
};

export function reportStore(db: Database): ReportStore {
  return {
    async list() {
      const rows = await db
        .selectFrom("reports")
        .select(["id", "actor", "comment", "objects", "receivedAt"])
        .where("dismissedAt", "is", null)
        .orderBy("receivedAt", "desc")
        .orderBy("id")
        .execute();
      return rows.map((row) => ({ ...row, objects: JSON.parse(row.objects) }));
    },
    async add(report) {
      await db
        .insertInto("reports")
        .values({ ...report, objects: JSON.stringify(report.objects) })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
    },
    async dismiss(id) {
      const dismissal = db.updateTable("reports").set({ dismissedAt: Date.now() }).where("id", "=", id);
      return (await dismissal.executeTakeFirst()).numUpdatedRows > 0;
    },
    async remove(actor) {
      await db.deleteFrom("reports").where("actor", "=", actor).execute();
    },
  };
}
