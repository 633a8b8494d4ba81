import type { Sink } from "@logtape/logtape";
import { LRUCache } from "lru-cache";
import { MINUTE } from "./time.ts";

export const LINES_PER_KIND = 200;
const PERIOD = 10 * MINUTE;
const MAX_KINDS = 500;

/** Strangers can cause some lines at will. A line's kind is its template, so a flood of one hides no other. */
export function withLineLimit(sink: Sink): Sink {
  const kinds = new LRUCache<string, { since: number; count: number }>({ max: MAX_KINDS });
  return (record) => {
    const kind = String(record.rawMessage);
    let seen = kinds.get(kind);
    if (!seen || record.timestamp - seen.since >= PERIOD) {
      seen = { since: record.timestamp, count: 0 };
      kinds.set(kind, seen);
    }
    seen.count++;
    if (seen.count <= LINES_PER_KIND) sink(record);
    if (seen.count !== LINES_PER_KIND) return;
    const notice = "More lines like the last are left out for up to ten minutes";
    sink({ ...record, level: "warning", rawMessage: notice, message: [notice], properties: {} });
  };
}
