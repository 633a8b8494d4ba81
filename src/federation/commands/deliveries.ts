import { UserError } from "../../common/errors.ts";
import { originOf } from "../../config/schema.ts";
import { requireKnownName } from "../identity.ts";
import { findPost } from "../publishing/find-post.ts";
import { retry } from "../publishing/retry.ts";
import { survey } from "../publishing/survey.ts";
import type { Delivery } from "../store/schema.ts";
import { type Blog, withBlog } from "./blog.ts";

type DeliveryReport = Pick<Delivery, "host" | "inbox" | "state" | "reason" | "attempts"> & {
  nextAttemptAt: string | null;
};

/** Takes what `publish` takes, and for a post that has left the build, its last file or its id. */
export async function objectPathNamed({ config, store, source }: Blog, name: string): Promise<string> {
  const { ledger, manifest } = await survey(store, config, source);
  const named = ledger.filter((entry) =>
    [entry.source, entry.key, originOf(config) + entry.objectPath].includes(name),
  );
  const key = named.length === 0 && manifest && findPost(manifest, name).key;
  const entries = key ? ledger.filter((entry) => entry.key === key) : named;
  const entry = entries.find(({ deletedAt }) => deletedAt === null) ?? entries[0];
  if (!entry)
    throw new UserError(`"${name}" has not been published`, "give a file that `postrider status` lists");
  return entry.objectPath;
}

export function deliveriesOfPost(root: string, post: string): Promise<DeliveryReport[]> {
  return withBlog(root, async (blog) => {
    const deliveries = await blog.store.history.lastAbout(await objectPathNamed(blog, post));
    return deliveries.map(({ host, inbox, state, reason, attempts, dueAt }) => {
      const nextAttemptAt = state === "waiting" ? new Date(dueAt).toISOString() : null;
      return { host, inbox, state, reason, attempts, nextAttemptAt };
    });
  });
}

export function retryDeliveries(root: string, post?: string, server?: string): Promise<number> {
  return withBlog(root, async (blog) => {
    await requireKnownName(blog.config, blog.store);
    const subject = post === undefined ? undefined : await objectPathNamed(blog, post);
    const host = server && (URL.parse(server.includes("://") ? server : `https://${server}`)?.host ?? server);
    return blog.store.transaction((records) => retry(records, originOf(blog.config), { subject, host }));
  });
}
