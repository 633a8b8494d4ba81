import { UserError } from "../../common/errors.ts";
import type { Report } from "../store/conversation/reports.ts";
import type { Records } from "../store/store.ts";
import { PATHS } from "../vocabulary.ts";

export type Reported = { id: string; kind: "blog" | "post" | "reply" | "account" | "unknown"; label: string };

/** A server that is blocked is not heard either. */
export async function openReports({ blocks, reports }: Records): Promise<Report[]> {
  const isBlocked = await blocks.matcher();
  return (await reports.list()).filter(({ actor }) => !isBlocked(actor));
}

export async function dismissReport({ reports }: Records, id: string): Promise<void> {
  if (!(await reports.dismiss(id))) throw new UserError("no report has this id", "list the reports again");
}

async function identify({ ledger, people, replies }: Records, origin: string, id: string): Promise<Reported> {
  if (id === origin + PATHS.actor) return { id, kind: "blog", label: "this blog" };
  const post = id.startsWith(`${origin}/`) && (await ledger.find(id.slice(origin.length)));
  if (post) return { id, kind: "post", label: `your post “${post.title || post.source}”` };
  const reply = await replies.find(id);
  const person = await people.find(reply?.actor ?? id);
  if (!person) return { id, kind: "unknown", label: id };
  return reply
    ? { id, kind: "reply", label: `a reply by ${person.handle}` }
    : { id, kind: "account", label: person.handle };
}

/** What a report is about, in words. */
export function reportedIn(records: Records, origin: string, { objects }: Report): Promise<Reported[]> {
  return Promise.all(objects.map((id) => identify(records, origin, id)));
}
