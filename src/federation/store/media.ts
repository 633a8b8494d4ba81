import type { Picture } from "../../manifest/conversation.ts";
import type { Database } from "./schema.ts";

export type MediaTables = object;

export type WantedPicture = { url: string; kind: "avatar" | "emoji" | "attachment" };

export type MediaRecords = {
  media: {
    /** Says which remote images an owner (an actor's or a reply's id) needs now. What nobody needs is removed. */
    want(owner: string, pictures: readonly WantedPicture[]): Promise<void>;
    /** Gives a function that finds our copy of each of these, once it has been fetched. */
    copiesOf(pictures: readonly WantedPicture[]): Promise<(picture: WantedPicture) => Picture | undefined>;
  };
};

export function mediaRecords(_db: Database): MediaRecords {
  return { media: { want: () => Promise.resolve(), copiesOf: () => Promise.resolve(() => undefined) } };
}
