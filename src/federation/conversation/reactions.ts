import type { Person } from "../store/conversation/people.ts";
import type { Records } from "../store/store.ts";
import { withoutBlocked } from "./visibility.ts";

export type Reacted = Pick<Person, "actor" | "handle" | "name"> & {
  post: string;
  kind: "like" | "boost" | "quote";
  receivedAt: number | null;
};

/** Who has liked, boosted and quoted, newest first; of one post, or of all. It is for the author alone. */
export async function listReactions(records: Records, post?: string): Promise<Reacted[]> {
  const quotes = (await records.quotes.list(post)).map((quote) => ({ ...quote, kind: "quote" as const }));
  return (await withoutBlocked(records, [...(await records.reactions.list(post)), ...quotes]))
    .map(({ actor, handle, name, post, kind, receivedAt = null }) => ({
      actor,
      handle,
      name,
      post,
      kind,
      receivedAt,
    }))
    .sort((a, b) => Number(b.receivedAt) - Number(a.receivedAt));
}
