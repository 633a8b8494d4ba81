import type { MiddlewareHandler, Next } from "hono";
import { LRUCache } from "lru-cache";
import { MAX_BODY_BYTES } from "../../federation/inbox/body.ts";
import { plainResponse } from "../../federation/responses.ts";
import { SECOND } from "../../federation/time.ts";
import { peerOf } from "../listen.ts";
import { clientNamer } from "./client.ts";

/** For one client. docs/reliability.md states them. */
export const RATE = {
  burst: 3000,
  perSecond: 20,
  /** Of requests under way, so that one slow server cannot take up the whole inbox. */
  openBytes: 4 * MAX_BODY_BYTES,
  leastBytes: 16 * 1024,
  clients: 10_000,
} as const;

/** Long enough for a sender to gain something by waiting. */
const RETRY_AFTER_SECONDS = 30;

type RateOptions = { trustedProxies?: string[]; onRefused?(): void; clock?(): number };

type Allowance = { left: number; at: number; openBytes: number };

function weightOf({ headers }: Request): number {
  const length = headers.has("transfer-encoding") ? MAX_BODY_BYTES : Number(headers.get("content-length"));
  return Math.min(Math.max(length, RATE.leastBytes), MAX_BODY_BYTES);
}

/** Limits what each client may send. Reading is free: it comes from the cache, and a boost brings a crowd. */
export function rateLimit({
  trustedProxies,
  onRefused,
  clock = () => performance.now(),
}: RateOptions = {}): MiddlewareHandler {
  const clientOf = clientNamer(trustedProxies);
  const allowances = new LRUCache<string, Allowance>({ max: RATE.clients });

  async function limited(request: Request, next: Next): Promise<Response | undefined> {
    const client = clientOf(peerOf(request), request.headers.get("x-forwarded-for"));
    const now = clock();
    const allowance = allowances.get(client) ?? { left: RATE.burst, at: now, openBytes: 0 };
    allowances.set(client, allowance);
    allowance.left = Math.min(allowance.left + ((now - allowance.at) / SECOND) * RATE.perSecond, RATE.burst);
    allowance.at = now;

    const weight = weightOf(request);
    if (allowance.left < 1 || allowance.openBytes + weight > RATE.openBytes) {
      const refusal = plainResponse(429, "Too many requests. Try again later.");
      refusal.headers.set("retry-after", String(RETRY_AFTER_SECONDS));
      onRefused?.();
      return refusal;
    }
    allowance.left--;
    allowance.openBytes += weight;
    try {
      await next();
      return undefined;
    } finally {
      allowance.openBytes -= weight;
    }
  }

  return ({ req }, next) => (req.method === "GET" || req.method === "HEAD" ? next() : limited(req.raw, next));
}
