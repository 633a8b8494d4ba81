import * as v from "valibot";

export const HEALTH_PATH = "/ap/health";

/** What the two kinds of HTTP signature rest on, besides Host. */
export const ECHOED_HEADERS = ["date", "digest", "signature", "content-digest", "signature-input"];

export const healthSchema = v.object({
  status: v.picklist(["ok", "unavailable"]),
  /** Whether some process publishes and delivers; null if the database cannot say. */
  worker: v.nullable(v.boolean()),
  /** A proxy puts its own clock in the Date header. */
  time: v.pipe(v.string(), v.isoTimestamp()),
  /** Names the database, for a server that asks whether it is the one at its address. */
  instance: v.optional(v.string()),
  /** What came through the proxy, for `doctor`. */
  echo: v.optional(
    v.object({ hostKept: v.boolean(), headers: v.record(v.string(), v.nullable(v.string())) }),
  ),
});

export type Health = v.InferOutput<typeof healthSchema>;
