// What the server turns away is counted, so that the author hears of it without reading the log.
import { shorten } from "../common/text.ts";
import { type Repeating, repeat } from "./repeat.ts";
import type { Refusal } from "./store/settings.ts";
import type { Records, Store } from "./store/store.ts";
import { DAY, SECOND } from "./time.ts";

const SHOWN_FOR = 7 * DAY;

/** Of each kind. Strangers choose what is counted, so the list must not grow. */
const MAX_KEPT = 5;
const MAX_LENGTH = 200;

export async function recentRefusals({ settings }: Records, now: number): Promise<Refusal[]> {
  return ((await settings.get("refusals")) ?? []).filter(({ lastAt }) => lastAt > now - SHOWN_FOR);
}

/** Adds up those that are alike, and keeps the latest of each kind. */
function merged(refusals: readonly Refusal[]): Refusal[] {
  const sums = [...Map.groupBy(refusals, ({ kind, what }) => `${kind} ${what}`).values()].map((alike) =>
    alike.reduce((sum, one) => ({ ...one, count: sum.count + one.count })),
  );
  const byKind = Map.groupBy(
    sums.sort((a, b) => b.lastAt - a.lastAt),
    ({ kind }) => kind,
  );
  return [...byKind.values()].flatMap((ofKind) => ofKind.slice(0, MAX_KEPT));
}

export function refusal(kind: Refusal["kind"], what: string): Refusal {
  return { kind, what: shorten(what, MAX_LENGTH), count: 1, lastAt: Date.now() };
}

/** Call it in a transaction. */
export async function noteRefusals(records: Records, refusals: readonly Refusal[]): Promise<void> {
  await records.settings.set(
    "refusals",
    merged([...(await recentRefusals(records, Date.now())), ...refusals]),
  );
}

export type RefusalCounter = {
  add(kind: Refusal["kind"], what: string): void;
  start(): Pick<Repeating, "stop">;
};

/** For refusals that must cost no write each. */
export function refusalCounter(store: Store): RefusalCounter {
  let counted: Refusal[] = [];
  async function save(): Promise<void> {
    const refusals = counted;
    counted = [];
    if (refusals.length > 0) await store.transaction((records) => noteRefusals(records, refusals));
  }
  return {
    add(kind, what) {
      counted = merged([...counted, refusal(kind, what)]);
    },
    start() {
      const saving = repeat("Counting refusals", SECOND, save);
      return {
        stop: () =>
          saving
            .stop()
            .then(save)
            .catch(() => undefined),
      };
    },
  };
}
