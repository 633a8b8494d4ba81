// Sessions and wrong tokens are kept in the database, so that every server process honours a logout and
// counts towards one limit.
import { createHmac, hash, randomUUID, timingSafeEqual } from "node:crypto";
import type { Context } from "hono";
import { deleteCookie, getSignedCookie, setSignedCookie } from "hono/cookie";
import type { Services } from "../../federation/services.ts";
import { DAY, MINUTE, SECOND } from "../../federation/time.ts";

const SESSION_LIFETIME = 14 * DAY;
const BROWSER_LIFETIME = 365 * DAY;
const MAX_FAILURES = 10;
const FAILURE_LIFETIME = 15 * MINUTE;

const COOKIES = { session: "postrider_session", browser: "postrider_browser", notice: "postrider_notice" };

type CookieName = keyof typeof COOKIES;

export type Sessions = {
  /** Gives true, false for a wrong token, or the time before which no token will be looked at. */
  logIn(c: Context, given: string): Promise<boolean | number>;
  logOut(c: Context): Promise<void>;
  /** What the forms of this session must carry. Nothing, without a session. */
  formKey(c: Context): Promise<string | undefined>;
  /** Leaves a line for the next page. */
  leaveNotice(c: Context, text: string): Promise<void>;
  takeNotice(c: Context): Promise<string | undefined>;
};

export function isSameSecret(a: string, b: string): boolean {
  return timingSafeEqual(hash("sha256", a, "buffer"), hash("sha256", b, "buffer"));
}

export function createSessions({ identity, store }: Services, token: string): Sessions {
  // A new token ends every session, and with the private key mixed in, a cookie is no help in guessing it.
  const derive = (purpose: string): string =>
    createHmac("sha256", identity.keys.privatePem).update(`${purpose} ${token}`).digest("base64url");
  const read = async (c: Context, name: CookieName): Promise<string | undefined> =>
    (await getSignedCookie(c, derive(name), COOKIES[name])) || undefined;

  function write(c: Context, name: CookieName, value: string, lifetime: number): Promise<void> {
    // Behind a proxy our own connection is plain, but a form's Origin tells what the browser has.
    const secure = (c.req.header("origin") ?? identity.origin).startsWith("https:");
    return setSignedCookie(c, COOKIES[name], value, derive(name), {
      path: "/admin",
      httpOnly: true,
      sameSite: "Strict",
      secure,
      maxAge: lifetime / SECOND,
    });
  }

  return {
    async logIn(c, given) {
      // A browser that has logged in before has its own allowance, so strangers cannot lock the author out.
      const browser = await read(c, "browser");
      const name = browser ?? "strangers";
      const session = randomUUID();
      const now = Date.now();
      const outcome = await store.transaction(async ({ logins }) => {
        const failures = await logins.expiries("failure", name, now);
        if (failures.length >= MAX_FAILURES) return Math.min(...failures);
        const right = isSameSecret(given.trim(), token);
        await logins.add(
          right
            ? { kind: "session", name: session, expiresAt: now + SESSION_LIFETIME }
            : { kind: "failure", name, expiresAt: now + FAILURE_LIFETIME },
          now,
        );
        return right;
      });
      if (outcome === true) {
        await write(c, "session", session, SESSION_LIFETIME);
        await write(c, "browser", browser ?? randomUUID(), BROWSER_LIFETIME);
      }
      return outcome;
    },
    async logOut(c) {
      const session = await read(c, "session");
      if (session) await store.logins.remove("session", session);
      deleteCookie(c, COOKIES.session, { path: "/admin" });
    },
    async formKey(c) {
      const session = await read(c, "session");
      const live = session && (await store.logins.expiries("session", session, Date.now())).length > 0;
      return live ? derive(`form ${session}`) : undefined;
    },
    leaveNotice: (c, text) => write(c, "notice", text, MINUTE),
    async takeNotice(c) {
      const text = await read(c, "notice");
      if (text) deleteCookie(c, COOKIES.notice, { path: "/admin" });
      return text;
    },
  };
}
