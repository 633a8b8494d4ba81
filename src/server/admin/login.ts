import type { Context } from "hono";
import { html } from "hono/html";
import { plural } from "../../common/terminal.ts";
import type { Config } from "../../config/schema.ts";
import { log } from "../../federation/logging.ts";
import { MINUTE, SECOND } from "../../federation/time.ts";
import { layout } from "./layout.ts";
import { button, hidden } from "./parts.ts";
import type { Sessions } from "./sessions.ts";
import { fieldsOf, ownPage } from "./visit.ts";

const MIN_TOKEN_LENGTH = 20;
const MIN_DISTINCT_CHARACTERS = 8;

export function warnOfWeakToken(token: string): void {
  if (token.length >= MIN_TOKEN_LENGTH && new Set(token).size >= MIN_DISTINCT_CHARACTERS) return;
  log.warn("POSTRIDER_ADMIN_TOKEN is easy to guess. Make one with `openssl rand -base64 24`.");
}

export async function loginPage(
  c: Context,
  config: Config,
  back: string,
  status: 200 | 403 | 429,
  problem?: string,
): Promise<Response> {
  const content = html`${problem && html`<p class="notice" role="alert">${problem}</p>`}
<form class="panel" method="post" action="/admin/login"><input hidden name="username" value="admin" autocomplete="username">${hidden("back", back)}<label for="token">Admin token</label>
<div class="field"><input id="token" type="password" name="token" required autocomplete="current-password">${button("Log in", "primary")}</div>
<p class="quiet">The value of POSTRIDER_ADMIN_TOKEN on the server.</p></form>`;
  return c.html(await layout(config, "Log in", content), status);
}

export async function logIn(c: Context, config: Config, sessions: Sessions): Promise<Response> {
  const [token = ""] = await fieldsOf(c, "token");
  const back = ownPage((await fieldsOf(c, "back"))[0]);
  const outcome = await sessions.logIn(c, token);
  if (outcome === true) return c.redirect(back, 303);
  if (outcome === false) {
    log.warn("A login to /admin gave the wrong token");
    return loginPage(c, config, back, 403, "That is not the token.");
  }
  const wait = Math.max(SECOND, outcome - Date.now());
  c.header("Retry-After", String(Math.ceil(wait / SECOND)));
  return loginPage(
    c,
    config,
    back,
    429,
    `Too many wrong tokens. Try again in ${plural(Math.ceil(wait / MINUTE), "minute")}.`,
  );
}
