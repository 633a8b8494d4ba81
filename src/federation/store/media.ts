import { sha256 } from "../../common/hash.ts";
import type { Picture } from "../../manifest/conversation.ts";
import { batches } from "./batches.ts";
import type { Database } from "./schema.ts";
import { raiseAllStamps, raiseStampsOfRows } from "./stamps.ts";

/** More than a reply or a name can have. */
const MAX_PER_OWNER = 80;

export type WantedPicture = { url: string; kind: "avatar" | "emoji" | "attachment" };
export type DuePicture = WantedPicture & { attempts: number };
export type PictureCopy = Picture & { bytes: Uint8Array };

declare module "./schema.ts" {
  interface Tables {
    pictures: DuePicture & {
      key: string;
      /** Null once it has been fetched or given up. */
      dueAt: number | null;
      file: string | null;
      width: number;
      height: number;
      bytes: Uint8Array | null;
    };
    pictureUses: { owner: string; picture: string };
  }
}

export type MediaRecords = {
  media: {
    /** Says which remote images an owner (an actor's or a reply's id) needs now. What nobody needs is removed. */
    want(owner: string, pictures: readonly WantedPicture[]): Promise<void>;
    /** Gives a function that finds our copy of each of these, once it has been fetched. */
    copiesOf(pictures: readonly WantedPicture[]): Promise<(picture: WantedPicture) => Picture | undefined>;
    /** What is still to be fetched, longest waiting first. */
    due(now: number, limit: number): Promise<DuePicture[]>;
    /** Does nothing if the picture was let go meanwhile. */
    keep(picture: WantedPicture, copy: PictureCopy): Promise<void>;
    /**
     * Counts an attempt, and says whether it is ours: another worker may have counted it first. With no time
     * for another try, the picture is given up.
     */
    attempt(picture: DuePicture, retryAt: number | null): Promise<boolean>;
    giveUp(picture: WantedPicture): Promise<void>;
    bytesOf(file: string): Promise<Uint8Array | undefined>;
  };
};

/** Hashed, because a URL can be too long for an index. */
const keyOf = ({ kind, url }: WantedPicture): string => sha256(`${kind} ${url}`);

export function mediaRecords(db: Database): MediaRecords {
  async function release(owner: string, keys: string[]): Promise<void> {
    await db.deleteFrom("pictureUses").where("owner", "=", owner).where("picture", "in", keys).execute();
    const stillUsed = db.selectFrom("pictureUses").select("picture").where("picture", "in", keys);
    const unused = db.deleteFrom("pictures").where("key", "in", keys).where("key", "not in", stillUsed);
    if ((await unused.returning("file").execute()).some(({ file }) => file)) await raiseAllStamps(db);
  }

  async function claim(owner: string, pictures: [string, WantedPicture][]): Promise<void> {
    await db
      .insertInto("pictureUses")
      .values(pictures.map(([picture]) => ({ owner, picture })))
      .onConflict((conflict) => conflict.doNothing())
      .execute();
    const unfetched = { attempts: 0, dueAt: Date.now(), width: 0, height: 0 };
    await db
      .insertInto("pictures")
      .values(pictures.map(([key, { url, kind }]) => ({ key, url, kind, ...unfetched })))
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }

  return {
    media: {
      async want(owner, pictures) {
        const wanted = [...new Map(pictures.map((one) => [keyOf(one), one]))].slice(0, MAX_PER_OWNER);
        const uses = await db
          .selectFrom("pictureUses")
          .select("picture")
          .where("owner", "=", owner)
          .execute();
        const unwanted = new Set(uses.map(({ picture }) => picture)).difference(new Map(wanted));
        if (unwanted.size > 0) await release(owner, [...unwanted]);
        if (wanted.length > 0) await claim(owner, wanted);
      },
      async copiesOf(pictures) {
        const copies = new Map<string, Picture>();
        for (const keys of batches([...new Set(pictures.map(keyOf))])) {
          const rows = await db
            .selectFrom("pictures")
            .select(["key", "file", "width", "height"])
            .where("key", "in", keys)
            .execute();
          for (const { key, file, width, height } of rows) if (file) copies.set(key, { file, width, height });
        }
        return (picture) => copies.get(keyOf(picture));
      },
      due: (now, limit) =>
        db
          .selectFrom("pictures")
          .select(["url", "kind", "attempts"])
          .where("dueAt", "<=", now)
          .orderBy("dueAt")
          .limit(limit)
          .execute(),
      async keep(picture, copy) {
        await db
          .updateTable("pictures")
          .set({ ...copy, dueAt: null })
          .where("key", "=", keyOf(picture))
          .execute();
        const owners = db.selectFrom("pictureUses").select("owner").where("picture", "=", keyOf(picture));
        const shownIn = db
          .selectFrom("replies")
          .select("post")
          .distinct()
          .where((eb) => eb("id", "in", owners).or("actor", "in", owners));
        await raiseStampsOfRows(db, await shownIn.execute());
      },
      async attempt(picture, retryAt) {
        const { numUpdatedRows } = await db
          .updateTable("pictures")
          .set({ attempts: picture.attempts + 1, dueAt: retryAt })
          .where("key", "=", keyOf(picture))
          .where("attempts", "=", picture.attempts)
          .executeTakeFirst();
        return numUpdatedRows > 0;
      },
      async giveUp(picture) {
        await db.updateTable("pictures").set({ dueAt: null }).where("key", "=", keyOf(picture)).execute();
      },
      async bytesOf(file) {
        const query = db.selectFrom("pictures").select("bytes").where("file", "=", file).limit(1);
        return (await query.executeTakeFirst())?.bytes ?? undefined;
      },
    },
  };
}
