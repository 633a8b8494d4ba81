import { Hono } from "hono";
import type { Account } from "../../federation/account.ts";

/** The author's page, at /admin. It is off without a token. */
export function createAdminApp(_account: Account, _token: string | undefined): Hono {
  return new Hono();
}
