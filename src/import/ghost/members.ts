// What only members or subscribers could read.
import { type Export, isSet, type Post, textAt } from "./export.ts";

export const PAYWALL = "<!--members-only-->";

/** As Ghost marks a card that visitors do not get. */
export const gated = (html: string): string =>
  `<!--kg-gated-block:begin nonMember:false -->${html}<!--kg-gated-block:end-->`;

/** Why a post was not for everyone, if it was not. A value that we do not know counts as closed. */
export function whyClosed({ row }: Post, { setting }: Export): string | undefined {
  if (isSet(setting("is_private", "isPrivate"))) return "was on a site with a password";
  if (row.status === "sent" || isSet(row.email_only)) return "was sent by e-mail only";
  const visibility = textAt(row, "visibility") || "public";
  if (visibility === "public") return undefined;
  return visibility === "members" ? "was for members" : "was for paying members";
}

/** The HTML without what follows a paywall, and without the cards that are for members or for e-mail. */
export function publicPart(html: string): string {
  return html
    .replace(/<!--\s*members-only\s*-->.*/s, "")
    .replace(
      /<!--\s*kg-gated-block:begin(.*?)(?:-->|$)(.*?)(?:<!--\s*kg-gated-block:end\s*-->|$)/gs,
      (block, rule) => (/\bnonMember:\s*"?true/.test(rule) ? block : ""),
    );
}
