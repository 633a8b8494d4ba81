// An author who wants to block someone often has the link of a post at hand, and not the account's.
import { UserError } from "../../common/errors.ts";
import { shorten } from "../../common/text.ts";
import type { Records } from "../store/store.ts";
import { parseTarget, type Target } from "../targets.ts";

/** Mastodon's and GoToSocial's, as a page or as an id. The first group is the account. */
const POST_OF_ACCOUNT = /^(?:\/deck|\/web)?(\/@[^/]+|(?:\/ap)?\/users\/[^/]+(?=\/statuses\/))(?:\/.*)?$/;

/** How the servers that we know of spell an account's id or page. */
const ACCOUNT_PATH =
  /^(\/(ap|api|fediverse|activitypub|federation))*(\/(users?|u|accounts?|actors?|profile|people|author|channel|c))?\/[^/]+\/?$/;

async function accountBehind(
  target: Target,
  { followers, people, replies, quotes, blocks }: Records,
): Promise<Target> {
  const url = target.kind === "account" ? URL.parse(target.name) : null;
  if (!url || (await followers.find(url.href)) || (await people.find(url.href))) return target;
  const actor = (await replies.at(url.href))?.actor ?? (await quotes.find("id", url.href))?.actor;
  const account = POST_OF_ACCOUNT.exec(url.pathname)?.[1];
  const found = parseTarget(actor ?? (account ? url.origin + account : ""));
  if (found) return found;
  if (
    ACCOUNT_PATH.test(url.pathname) ||
    url.searchParams.has("author") ||
    (await blocks.list()).some(({ name, actor: id }) => [name, id].includes(url.href))
  ) {
    return target;
  }
  throw new UserError(
    `${shorten(url.href, 80)} is no account that is known here, and does not look like one`,
    "if it is a post, give its author's handle, such as @name@example.com",
  );
}

/** Whom the author means by what was typed or pasted. */
export async function targetsOf(names: readonly string[], records: Records): Promise<Target[]> {
  const targets: Target[] = [];
  for (const name of names) {
    const target = parseTarget(name);
    if (!target) {
      throw new UserError(
        `"${shorten(name, 80)}" is no account or domain`,
        "write @name@example.com, an account's address, or example.com",
      );
    }
    targets.push(await accountBehind(target, records));
  }
  return targets;
}
