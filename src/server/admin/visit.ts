import type { Context, Hono } from "hono";
import type { Account } from "../../federation/account.ts";
import type { Html } from "../../theme.ts";

/** One request of the author, who is logged in. */
export type Visit = Account["services"] & {
  url: URL;
  formKey: string;
  /** The page that a form returns to: this one, or the one that the request came from. */
  back: string;
  /** Whether a form has just sent the author back here. */
  isAfterForm: boolean;
  /** The id of the list item that is being rendered. */
  anchor?: string;
  /** Answers with a whole page. */
  show(title: string, content: Html, status?: 200 | 400): Promise<Response>;
  /** Ends a form: goes back to the page that it was on, and says what was done. */
  done(notice: string): Promise<Response>;
  /** Every text that the form gives under a name. */
  fields(name: string): Promise<string[]>;
};

export type AdminEnv = { Variables: { visit: Visit } };
export type AdminApp = Hono<AdminEnv>;

const OWN_PAGE = /^\/admin(?:\/[a-z]+)*(?:\?[!-~]*)?$/;

/** The page if it is one of ours, so that no form or link can lead the author elsewhere. */
export const ownPage = (asked = ""): string => (OWN_PAGE.test(asked) ? asked : "/admin");

export async function fieldsOf(c: Context, name: string): Promise<string[]> {
  const form = await c.req.formData().catch(() => new FormData());
  return form.getAll(name).filter((value) => typeof value === "string");
}
