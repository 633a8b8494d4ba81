import { type Context, Hono, type MiddlewareHandler } from "hono";
import { bodyLimit } from "hono/body-limit";
import { csrf } from "hono/csrf";
import { html } from "hono/html";
import { HTTPException } from "hono/http-exception";
import { DiagnosticsError, UserError } from "../../common/errors.ts";
import { shorten } from "../../common/text.ts";
import type { Account } from "../../federation/account.ts";
import { MAX_LIST_BYTES } from "../../federation/moderation/csv.ts";
import { blockPages } from "./blocks.ts";
import { deliveryPages } from "./delivery.ts";
import { followerPages } from "./followers.ts";
import { heldPages } from "./held.ts";
import { layout, PAGE_HEADERS } from "./layout.ts";
import { logIn, loginPage, warnOfWeakToken } from "./login.ts";
import { overview } from "./overview.ts";
import { problemBox } from "./parts.ts";
import { replyPages } from "./replies.ts";
import { createSessions, isSameSecret, type Sessions } from "./sessions.ts";
import { type AdminEnv, fieldsOf, ownPage, type Visit } from "./visit.ts";

const MAX_LOGIN_BYTES = 4096;
const MAX_NOTICE_LENGTH = 300;

function limitBody(maxSize: number, advice: string): MiddlewareHandler {
  return bodyLimit({ maxSize, onError: (c) => c.text(`That is too large. ${advice}`, 413) });
}

/** Where to go after a login: the page itself, or the one that a form was on. */
async function pageAskedFor(c: Context, reads: boolean): Promise<string> {
  const { pathname, search } = new URL(c.req.url);
  if (reads) return ownPage(pathname + search);
  // This may be a stranger, so only a small body is read.
  const isSmall = Number(c.req.header("content-length")) <= MAX_LOGIN_BYTES;
  return ownPage(isSmall ? (await fieldsOf(c, "back"))[0] : undefined);
}

/** Lets only the author through, and of the author's forms only those that we handed out. */
function requireAuthor({ services }: Account, sessions: Sessions): MiddlewareHandler<AdminEnv> {
  const { config } = services.identity;
  // The names of a list come back once more, a little longer, when its review is confirmed.
  const limit = limitBody(2 * MAX_LIST_BYTES, "A list may have 2 MB.");
  return async (c, next) => {
    const reads = c.req.method === "GET" || c.req.method === "HEAD";
    const formKey = await sessions.formKey(c);
    if (!formKey) {
      const back = await pageAskedFor(c, reads);
      return reads
        ? loginPage(c, config, back, 200)
        : loginPage(c, config, back, 403, "Nothing was changed. Log in first.");
    }
    return limit(c, async () => {
      const url = new URL(c.req.url);
      const fields = (name: string): Promise<string[]> => fieldsOf(c, name);
      const [key = ""] = reads ? [formKey] : await fields("key");
      if (!isSameSecret(key, formKey)) {
        const back = ownPage((await fields("back"))[0]);
        const advice = html`<p class="notice" role="alert">This form is out of date.</p><a class="button" href="${back}">Back</a>`;
        c.res = await c.html(await layout(config, "Nothing was changed", advice), 403);
        return;
      }
      const [asked = ""] = reads ? [url.pathname + url.search] : await fields("back");
      const notice = reads ? await sessions.takeNotice(c) : undefined;
      const visit: Visit = {
        ...services,
        url,
        formKey,
        fields,
        back: ownPage(asked),
        isAfterForm: notice !== undefined,
        show: async (title, content, status = 200) =>
          c.html(await layout(config, title, content, visit, notice), status),
        async done(outcome) {
          services.onQueued();
          await sessions.leaveNotice(c, shorten(outcome, MAX_NOTICE_LENGTH));
          return c.redirect(visit.back, 303);
        },
      };
      c.set("visit", visit);
      await next();
    });
  };
}

function explain(error: Error, c: Context<AdminEnv>): Response | Promise<Response> {
  if (error instanceof HTTPException) return error.getResponse();
  const problems =
    error instanceof DiagnosticsError
      ? error.diagnostics.map(({ file, line, cause, fix }) => [`${file}:${line}: ${cause}`, fix])
      : error instanceof UserError && [[error.message, error.fix]];
  if (!problems) throw error;
  const { show, back } = c.var.visit;
  const lines = problems.map(([cause = "", fix = ""]) => problemBox(cause, fix));
  return show("Nothing was changed", html`${lines}<a class="button" href="${back}">Back</a>`, 400);
}

/** The author's page, at /admin. It is off without a token. */
export function createAdminApp(account: Account, token: string): Hono {
  warnOfWeakToken(token);
  const { config, origin } = account.services.identity;
  const sessions = createSessions(account.services, token);

  const admin = new Hono<AdminEnv>()
    .onError(explain)
    .use(async (c, next) => {
      await next();
      for (const [name, value] of Object.entries(PAGE_HEADERS)) c.header(name, value);
    })
    // By host, because a proxy hides the scheme.
    .use(csrf({ origin: (from, c) => from === origin || URL.parse(from)?.host === c.req.header("host") }))
    .post("/login", limitBody(MAX_LOGIN_BYTES, "Give only the token."), (c) => logIn(c, config, sessions))
    .post("/logout", async (c, next) => ((await sessions.formKey(c)) ? next() : c.redirect("/admin", 303)))
    .use(requireAuthor(account, sessions))
    .post("/logout", async (c) => {
      await sessions.logOut(c);
      return c.redirect("/admin", 303);
    })
    .get("/", (c) => overview(c.var.visit))
    .route("/held", heldPages)
    .route("/replies", replyPages)
    .route("/followers", followerPages)
    .route("/delivery", deliveryPages)
    .route("/blocks", blockPages)
    .all("*", (c) => c.redirect("/admin", 303));
  return new Hono().route("/admin", admin);
}
