// What is new since the author last looked at a list.

import type { Records } from "../../federation/store/store.ts";
import type { Html } from "../../theme.ts";
import { badge } from "./parts.ts";
import type { Visit } from "./visit.ts";

export type IsNew = (receivedAt: number | null | undefined) => boolean;

/** When a list was last seen, by itself or as part of the wider one. */
export async function seenAt({ settings }: Records, ...lists: string[]): Promise<number> {
  const seen = (await settings.get("seen")) ?? {};
  return Math.max(0, ...lists.map((list) => seen[list] ?? 0));
}

/** Notes that the author has now seen a list. The marks stay while the author turns its pages and uses its forms. */
export async function lookAt(
  { store, url, isAfterForm }: Visit,
  list: string,
  ...wider: string[]
): Promise<IsNew> {
  const isSameLook = isAfterForm || url.searchParams.has("page") || url.searchParams.has("post");
  const before = `before ${list}`;
  const since = await (isSameLook ? seenAt(store, before) : seenAt(store, list, ...wider));
  if (!isSameLook)
    await store.transaction(async ({ settings }) =>
      settings.set("seen", { ...(await settings.get("seen")), [list]: Date.now(), [before]: since }),
    );
  return (receivedAt) => (receivedAt ?? 0) > since;
}

export const newMark = (isNew: boolean): Html | false => isNew && badge("New", "new");
