import { UserError } from "../../common/errors.ts";
import { shortHash } from "../../common/hash.ts";
import { shorten } from "../../common/text.ts";
import { originOf } from "../../config/schema.ts";
import type { Selection } from "../conversation/bulk.ts";
import { hideAll, selectReplies, serverNamed, showAll } from "../conversation/bulk.ts";
import { revokeFeature } from "../conversation/features.ts";
import { plainText } from "../conversation/plain-text.ts";
import { revokeQuote } from "../conversation/quotes.ts";
import type { Reacted } from "../conversation/reactions.ts";
import { listReactions } from "../conversation/reactions.ts";
import { approveReply, hideReply, listReplies, showReply, whyNotShown } from "../conversation/review.ts";
import { type ReplyState, withoutBlocked } from "../conversation/visibility.ts";
import { requireKnownName } from "../identity.ts";
import { dismissReport, openReports, type Reported, reportedIn } from "../moderation/reports.ts";
import type { Audience, ReplyContent } from "../store/conversation/replies.ts";
import type { Records } from "../store/store.ts";
import { DAY, HOUR, isoSecond, MINUTE } from "../time.ts";
import { withBlog } from "./blog.ts";
import { objectPathNamed } from "./deliveries.ts";

/** `post` is the file of the post that it is about. */
type Written = {
  id: string;
  url: string;
  actor: string;
  handle: string;
  name: string;
  post: string | null;
  audience: Audience;
  received: string;
};

export type ReplyReport = Written &
  Pick<ReplyContent, "warning" | "html" | "attachments"> & {
    ref: string;
    state: ReplyState;
    text: string;
    /** Why readers do not see it, although its state is `public`. */
    unseen: string | null;
    /** The id of what it answers. */
    inReplyTo: string | null;
    liked: boolean;
  };

export type FlagReport = { id: string; actor: string; comment: string; about: Reported[]; received: string };

export type Decision = "approve" | "hide" | "show" | "dismiss" | "revoke";

/** Short enough to type. It changes with an edit, so that approving by it approves what was read. */
export function refOf({ id, version }: { id: string; version: string }): string {
  return shortHash(`${id} ${version}`).slice(0, 10);
}

/** Gives a function that turns a `ref` into its id, and leaves any other name as it is. */
export async function idFinder({ replies }: Records): Promise<(name: string) => string> {
  const byRef = new Map((await replies.outlines({ whose: "all" })).map((reply) => [refOf(reply), reply.id]));
  return (name) => byRef.get(name) ?? name;
}

export async function filesOfPosts({ ledger }: Records): Promise<Map<string | null, string>> {
  return new Map((await ledger.all()).map(({ objectPath, source }) => [objectPath, source]));
}

export function repliesOfBlog(root: string, only?: ReplyState): Promise<ReplyReport[]> {
  return withBlog(root, async ({ config, store }) => {
    const files = await filesOfPosts(store);
    const { replies } = await listReplies(store, config, { state: only });
    return replies.toReversed().map((reply) => {
      const { id, actor, audience, state, author, content } = reply;
      return {
        ref: refOf(reply),
        id,
        url: content.url,
        state,
        unseen: reply.unseen ?? null,
        inReplyTo: reply.inReplyTo?.startsWith("/") ? originOf(config) + reply.inReplyTo : reply.inReplyTo,
        liked: Boolean(reply.ownLike),
        audience,
        actor,
        handle: author.handle,
        name: author.name,
        post: files.get(reply.post) ?? null,
        received: isoSecond(reply.receivedAt),
        warning: content.warning,
        html: content.html,
        text: plainText(content.html),
        attachments: content.attachments,
      };
    });
  });
}

export function quotesOfBlog(root: string): Promise<Written[]> {
  return withBlog(root, async ({ store }) => {
    const files = await filesOfPosts(store);
    const quotes = await withoutBlocked(store, await store.quotes.list());
    return quotes.toReversed().map(({ id, url, actor, handle, name, audience, post, receivedAt }) => {
      return {
        id,
        url,
        actor,
        handle,
        name,
        audience,
        post: files.get(post) ?? null,
        received: isoSecond(receivedAt),
      };
    });
  });
}

export function reportsOfBlog(root: string): Promise<FlagReport[]> {
  return withBlog(root, async ({ config, store }) =>
    Promise.all(
      (await openReports(store)).toReversed().map(async (report) => {
        const { id, actor, comment, receivedAt } = report;
        const about = await reportedIn(store, originOf(config), report);
        return { id, actor, comment, about, received: isoSecond(receivedAt) };
      }),
    ),
  );
}

/** All or none. A reply is named by its id or its `ref`. `unseen` says by id why readers still do not see one. */
export function decideOnBlog(
  root: string,
  decision: Decision,
  names: readonly string[],
): Promise<{ ids: string[]; unseen: Record<string, string> }> {
  return withBlog(root, ({ config, store }) =>
    store.transaction(async (records) => {
      if (decision === "revoke") await requireKnownName(config, records);
      const ids = names.map(await idFinder(records));
      const decide: Record<Decision, (records: Records, id: string) => Promise<void>> = {
        approve: approveReply,
        hide: hideReply,
        show: showReply,
        dismiss: dismissReport,
        revoke: async (_, id) =>
          ((await records.features.find("collection", id)) ? revokeFeature : revokeQuote)(
            records,
            originOf(config),
            id,
          ),
      };
      for (const id of ids) await decide[decision](records, id);
      const unseen: Record<string, string> = {};
      for (const id of decision === "approve" || decision === "show" ? ids : []) {
        const reason = await whyNotShown(records, config, id);
        if (reason) unseen[id] = reason;
      }
      return { ids, unseen };
    }),
  );
}

/** The author has gone through the replies of a restored backup. */
export function markRepliesChecked(root: string): Promise<void> {
  return withBlog(root, ({ store }) => store.settings.set("restoredReplies", null));
}

export type ReactionReport = Pick<Reacted, "actor" | "handle" | "name" | "kind"> & {
  post: string | null;
  received: string | null;
};

export function reactionsOfBlog(root: string): Promise<ReactionReport[]> {
  return withBlog(root, async ({ store }) => {
    const files = await filesOfPosts(store);
    return (await listReactions(store)).toReversed().map(({ post, receivedAt, ...who }) => ({
      ...who,
      post: files.get(post) ?? null,
      received: receivedAt === null ? null : isoSecond(receivedAt),
    }));
  });
}

export function collectionsOfBlog(
  root: string,
): Promise<{ id: string; name: string; actor: string; handle: string; received: string }[]> {
  return withBlog(root, async ({ store }) =>
    (await store.features.list()).toReversed().map(({ collection, name, actor, handle, receivedAt }) => ({
      id: collection,
      name,
      actor,
      handle,
      received: isoSecond(receivedAt),
    })),
  );
}

/** As typed: a post's file, slug or URL, a domain, and times. */
export type Typed = Partial<Record<keyof Selection, string>>;

/** A span such as `3h` counts back from now. */
function timeFrom(typed: string | undefined): number | undefined {
  if (typed === undefined) return undefined;
  const [, amount, unit = ""] = /^(\d+) ?([mhd])$/.exec(typed.trim()) ?? [];
  const time = amount
    ? Date.now() - Number(amount) * ({ m: MINUTE, h: HOUR }[unit] ?? DAY)
    : /^\d{4}-/.test(typed)
      ? Date.parse(typed)
      : Number.NaN;
  if (Number.isNaN(time))
    throw new UserError(`"${shorten(typed, 80)}" is not a time`, "write 30m, 3h, 2d or 2024-09-04T20:45Z");
  return time;
}

/** Gives the ids of the replies that it changed. */
export function decideOnMany(
  root: string,
  decision: "hide" | "show",
  { post, server, since, until }: Typed,
): Promise<string[]> {
  return withBlog(root, async (blog) => {
    const selection = {
      server: server === undefined ? undefined : serverNamed(server),
      since: timeFrom(since),
      until: timeFrom(until),
      post: post === undefined ? undefined : await objectPathNamed(blog, post),
    };
    const chosen = await selectReplies(blog.store, selection, decision === "show");
    await (decision === "hide" ? hideAll : showAll)(blog.store, chosen);
    return chosen.map(({ id }) => id);
  });
}
