import { UserError } from "../../common/errors.ts";
import { ACTIVITY_JSON } from "../responses.ts";
import { HOUR, MINUTE, SECOND } from "../time.ts";
import { PATHS } from "../vocabulary.ts";
import { failure, ok, type Verdict, warning } from "./finding.ts";
import { ECHOED_HEADERS, HEALTH_PATH, type Health, healthSchema } from "./health-report.ts";
import { PASS_ON, readJson, type Visitor } from "./visitor.ts";

/** `skew` is how far the server's clock is ahead of ours. */
export type Probe = Health & { sent: Record<string, string>; skew: number };

export async function probeServer(origin: string, visitor: Visitor): Promise<Probe> {
  const sent = Object.fromEntries(
    ECHOED_HEADERS.map((name) => [name, name === "date" ? new Date().toUTCString() : `probe="${name}"`]),
  );
  // A new address each time, so that no cache answers.
  const reply = await visitor.ask(`${origin}${HEALTH_PATH}?echo=${Date.now()}`, sent);
  if (reply.status >= 500) {
    throw new UserError(
      `${origin}${HEALTH_PATH} answers ${reply.status}`,
      "see that `postrider serve` runs where the proxy looks for it, and that its database answers and has free space",
    );
  }
  const health = readJson(reply, healthSchema, PASS_ON);
  return { ...health, sent, skew: Date.parse(health.time) - Date.now() };
}

export function checkProxy({ echo, sent }: Probe): Verdict {
  if (!echo) return failure("the proxy drops the query of a request", PASS_ON);
  const altered = ECHOED_HEADERS.filter((name) => echo.headers[name] !== sent[name]);
  if (altered.length > 0) {
    return failure(
      `the proxy drops or alters headers that signatures rest on: ${altered.join(", ")}`,
      "make the proxy pass these request headers on as they come",
    );
  }
  if (echo.hostKept) return ok("Host and the signature headers arrive unchanged");
  return failure(
    "the proxy alters the Host header, which peers sign",
    "keep it: `proxy_set_header Host $http_host;` in nginx, `ProxyPreserveHost On` in Apache, no `header_up Host` in Caddy",
  );
}

/** Mastodon refuses a signature that is dated more than an hour off. */
export function checkClock({ skew }: Probe): Verdict {
  const size = Math.abs(skew);
  if (size < MINUTE)
    return ok(`the server's clock is within ${Math.ceil(size / SECOND) || 1} s of this machine's`);
  const message = `the server's clock is ${Math.round(size / MINUTE)} min ${skew > 0 ? "ahead of" : "behind"} this machine's`;
  const fix = "turn on time synchronisation on whichever is wrong: `timedatectl set-ntp true`";
  return size < HOUR ? warning(message, fix) : failure(`${message}, and peers refuse its signatures`, fix);
}

/** An unsigned activity has no effect, and its refusal shows that a POST gets through. */
export async function checkInboxes(origin: string, visitor: Visitor): Promise<Verdict> {
  const body = Buffer.from('{"type":"Undo"}');
  for (const url of [origin + PATHS.inbox, origin + PATHS.sharedInbox]) {
    const reply = await visitor.ask(url, { "content-type": ACTIVITY_JSON }, { body });
    const fix = "let POST requests to /ap/ through, with no redirect, login or bot check";
    if (reply.url.href !== url) return failure(`${url} redirects a POST, which breaks its signature`, fix);
    if (/^basic/i.test(reply.headers["www-authenticate"] ?? ""))
      return failure(`${url} asks for a password`, fix);
    if (reply.status !== 401 && reply.status !== 400) {
      return failure(`${url} answers an unsigned POST with ${reply.status}, where the server gives 401`, fix);
    }
  }
  return ok("both inboxes are reached, and ask for a signature");
}

export function checkWorker({ worker }: Probe): Verdict {
  return worker
    ? ok("a process is publishing and delivering")
    : failure(
        "no process is publishing and delivering, so followers get nothing",
        "run `postrider serve --role worker` beside the web processes, or `postrider serve` with no role",
      );
}
