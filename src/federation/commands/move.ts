import { UserError } from "../../common/errors.ts";
import { type Identity, loadIdentity } from "../identity.ts";
import { createClient } from "../network/client.ts";
import { moveActivity, profileActivity } from "../objects/activities.ts";
import { currentActor } from "../objects/actor.ts";
import { reasonOf } from "../outreach/look-up.ts";
import { addressesIn, fetchAccount } from "../outreach/remote.ts";
import { everyoneToldOf } from "../reach.ts";
import { hasDatabase, type Records, type Store } from "../store/store.ts";
import { DAY, isoSecond } from "../time.ts";
import { PATHS, serialize } from "../vocabulary.ts";
import { withBlog } from "./blog.ts";

/** Mastodon ignores a second Move within this time. */
const MOVE_PAUSE = 7 * DAY;

export type MoveReport = {
  /** The id of the other account. */
  target: string;
  followers: number;
  /** How many inboxes the activity was queued for; null if it was not confirmed. */
  inboxes: number | null;
};

function withAccount(
  root: string,
  work: (identity: Identity, store: Store) => Promise<Omit<MoveReport, "followers">>,
): Promise<MoveReport> {
  return withBlog(root, async ({ config, folders, store }) => {
    if (!hasDatabase(folders.data)) {
      throw new UserError("data/ has no account to move", "run this where `postrider serve` has run");
    }
    const result = await work(await loadIdentity(config, store), store);
    return { ...result, followers: await store.followers.count() };
  });
}

/** Makes the checks that each follower's server will make, and gives the target's id. */
async function checkedTarget(name: string, identity: Identity, store: Store): Promise<string> {
  const client = createClient(identity);
  const { account, actor } = await fetchAccount(name, { identity, store, client })
    .catch((error) => {
      throw new UserError(
        `${name} could not be found (${reasonOf(error)})`,
        "give the new account's handle or URL, and keep `postrider serve` running: its server may ask for our key",
      );
    })
    .finally(client.close);
  const us = identity.origin + PATHS.actor;
  if (account.actor === us) throw new UserError(`${name} is this blog`, "give the account to move to");
  const [movedTo] = addressesIn(actor.movedTo);
  if (movedTo)
    throw new UserError(`${name} has itself moved, to ${movedTo}`, "give an account that is in use");
  if (!addressesIn(actor.alsoKnownAs).includes(us)) {
    throw new UserError(
      `${name} does not list this blog as an alias`,
      `add ${us} to its aliases; in Mastodon that is Preferences, Account, "Moving from a different account". ` +
        "If you have just done that, try again in 3 minutes: Mastodon keeps its earlier answer for so long",
    );
  }
  return account.actor;
}

async function refuseEarlyMove({ settings }: Records, now: number): Promise<void> {
  const allowedAt = ((await settings.get("moveSentAt")) ?? 0) + MOVE_PAUSE;
  if (now >= allowedAt) return;
  throw new UserError(
    "a Move was sent less than 7 days ago, and servers would ignore another",
    `try again after ${isoSecond(allowedAt)}`,
  );
}

export function moveBlog(root: string, name: string, confirm: boolean): Promise<MoveReport> {
  return withAccount(root, async (identity, store) => {
    const target = await checkedTarget(name, identity, store);
    return store.transaction(async (records) => {
      const now = Date.now();
      await refuseEarlyMove(records, now);
      if (!confirm) return { target, inboxes: null };
      const inboxes = await records.followers.inboxes();
      const body = serialize(moveActivity(identity.origin, target));
      await records.queue.enqueue({ type: "Move", subject: PATHS.actor, body }, inboxes, now);
      await records.settings.set("movedTo", target);
      if (inboxes.length > 0) await records.settings.set("moveSentAt", now);
      return { target, inboxes: inboxes.length };
    });
  });
}

/** Withdraws the Move where it still waits, and tells the other servers that the account is in use again. */
export function undoMove(root: string, confirm: boolean): Promise<MoveReport> {
  return withAccount(root, (identity, store) =>
    store.transaction(async (records) => {
      const target = await records.settings.get("movedTo");
      if (!target) throw new UserError("the account has not moved", "there is nothing to undo");
      if (!confirm) return { target, inboxes: null };
      await records.settings.set("movedTo", null);
      await records.queue.cancel("subject", PATHS.actor);
      const inboxes = await everyoneToldOf(PATHS.actor, records);
      const body = serialize(profileActivity(identity.origin, await currentActor(identity, records)));
      await records.queue.enqueue({ type: "Update", subject: PATHS.actor, body }, inboxes, Date.now());
      return { target, inboxes: inboxes.length };
    }),
  );
}
