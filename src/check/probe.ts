import http from "node:http";
import https from "node:https";
import { setTimeout as sleep } from "node:timers/promises";
import ownPackage from "../../package.json" with { type: "json" };
import { codeOf, messageOf } from "../common/errors.ts";
import { exchange, TimedOutError } from "../common/http/exchange.ts";
import { isLocalHost } from "../common/local-host.ts";

/** `refused`: the site turns robots away. `unsure`: it failed in a way that may pass. */
export type Verdict = { state: "alive" | "dead" | "refused" | "unsure"; reason: string };

export type Manners = { pauseMs: number; timeoutMs: number; maxRetryAfterMs: number };

export const MANNERS: Manners = { pauseMs: 500, timeoutMs: 15_000, maxRetryAfterMs: 30_000 };

const MAX_REDIRECTS = 10;
/** After this many requests in a row with no answer, a host's other links are not waited for. */
const MAX_SILENCES = 4;
const HEADERS = { "User-Agent": `Postrider/${ownPackage.version} (link check)`, Accept: "*/*" };
const DEAD_CODES = new Map([
  ["ENOTFOUND", "its host does not exist"],
  ["ECONNREFUSED", "its host refuses connections"],
]);
// 999 is LinkedIn's answer to robots.
const REFUSALS = new Set([401, 402, 403, 407, 429, 451, 999]);

type Answer = { status: number; location: string | null };
type Host = { turn: Promise<unknown>; notBefore: number; silences: number; givenUp?: Verdict };

/** Node's own, which go through the proxy that the environment may name. */
const agentFor = ({ protocol }: URL): http.Agent => (protocol === "https:" ? https : http).globalAgent;

function retryAfterMs(header: string | null): number {
  const wait = /^\d+$/.test(header ?? "") ? Number(header) * 1000 : Date.parse(header ?? "") - Date.now();
  return Number.isNaN(wait) ? 0 : wait;
}

function verdictOnFailure(error: unknown): Verdict {
  const reason = DEAD_CODES.get(codeOf(error) ?? "");
  if (reason) return { state: "dead", reason };
  const timedOut = error instanceof TimedOutError;
  return { state: "unsure", reason: timedOut ? "it did not answer in time" : messageOf(error) };
}

function verdictOnStatus(status: number): Verdict {
  const reason = `it answers ${status}`;
  if (status < 300) return { state: "alive", reason };
  if (status === 404 || status === 410) return { state: "dead", reason };
  return { state: REFUSALS.has(status) ? "refused" : "unsure", reason };
}

/** Gives a function that finds out whether an address is alive. Each host gets one request at a time. */
export function createProbe(manners: Manners): (url: string) => Promise<Verdict> {
  const hosts = new Map<string, Host>();

  async function send(
    url: URL,
    method: "HEAD" | "GET",
    host: Host,
    mayRetry = true,
  ): Promise<Answer | Verdict> {
    if (host.givenUp) return host.givenUp;
    await sleep(Math.max(0, host.notBefore - Date.now()));
    let wait = 0;
    try {
      const deadline = Date.now() + manners.timeoutMs;
      // Unguarded, since the author may link to their own network on purpose.
      const { status, headers } = await exchange(url, {
        method,
        headers: HEADERS,
        guarded: false,
        deadline,
        maxBytes: 0,
        agent: agentFor(url),
      });
      host.silences = 0;
      if (status !== 429 && status !== 503) return { status, location: headers.location ?? null };
      wait = retryAfterMs(headers["retry-after"] ?? null);
      const verdict = verdictOnStatus(status);
      if (wait > manners.maxRetryAfterMs || (status === 429 && !mayRetry)) host.givenUp = verdict;
      if (host.givenUp || !mayRetry) return verdict;
    } catch (error) {
      const verdict = verdictOnFailure(error);
      if (verdict.state === "unsure" && ++host.silences >= MAX_SILENCES) host.givenUp = verdict;
      return verdict;
    } finally {
      host.notBefore = Date.now() + Math.max(manners.pauseMs, wait);
    }
    return send(url, "GET", host, false);
  }

  function ask(url: URL): Promise<Answer | Verdict> {
    const host = hosts.get(url.host) ?? { turn: Promise.resolve(), notBefore: 0, silences: 0 };
    hosts.set(url.host, host);
    const answer = host.turn.then(async () => {
      const head = await send(url, "HEAD", host);
      // Many servers get HEAD wrong, so only its good news counts.
      const isFinal = "status" in head ? head.status < 400 : head.state !== "unsure";
      return isFinal ? head : send(url, "GET", host);
    });
    host.turn = answer;
    return answer;
  }

  return async (address) => {
    let url = new URL(address);
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const answer = await ask(url);
      if ("state" in answer) return answer;
      const { status, location } = answer;
      if (status < 300 || status >= 400 || location === null) return verdictOnStatus(status);
      const next = URL.parse(location, url.href);
      if (!next || !/^https?:$/.test(next.protocol)) {
        return { state: "unsure", reason: "it redirects to something that is not a web page" };
      }
      if (isLocalHost(next.hostname) && !isLocalHost(url.hostname)) {
        return { state: "unsure", reason: "it redirects into your own network" };
      }
      url = next;
    }
    // Some sites loop only for a client that keeps no cookies.
    return { state: "unsure", reason: `it redirects more than ${MAX_REDIRECTS} times` };
  };
}
