import { shortHash } from "../../common/hash.ts";
import { originOf } from "../../config/schema.ts";
import { revokeQuote } from "../conversation/quotes.ts";
import { approveReply, hideReply, listReplies, showReply, whyNotShown } from "../conversation/review.ts";
import { type ReplyState, withoutBlocked } from "../conversation/visibility.ts";
import { requireKnownName } from "../identity.ts";
import { plainText } from "../moderation/plain-text.ts";
import { dismissReport, openReports, type Reported, reportedIn } from "../moderation/reports.ts";
import type { Audience, ReplyContent } from "../store/conversation/replies.ts";
import type { Records } from "../store/store.ts";
import { isoSecond } from "../time.ts";
import { withBlog } from "./blog.ts";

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
  };

export type FlagReport = { id: string; actor: string; comment: string; about: Reported[]; received: string };

export type Decision = "approve" | "hide" | "show" | "dismiss" | "revoke";

/** Short enough to type. It changes with an edit, so that approving by it approves what was read. */
function refOf({ id, version }: { id: string; version: string }): string {
  return shortHash(`${id} ${version}`).slice(0, 10);
}

async function filesOfPosts({ ledger }: Records): Promise<Map<string | null, string>> {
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
      const byRef = new Map((await records.replies.outlines({})).map((reply) => [refOf(reply), reply.id]));
      const ids = names.map((name) => byRef.get(name) ?? name);
      const decide: Record<Decision, (records: Records, id: string) => Promise<void>> = {
        approve: approveReply,
        hide: hideReply,
        show: showReply,
        dismiss: dismissReport,
        revoke: (_, id) => revokeQuote(records, originOf(config), id),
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
