// What needs the author, as far as it is new since the last notice.

import { plural } from "../../common/terminal.ts";
import type { Folders } from "../../config/folders.ts";
import { lastFailure } from "../../manifest/failed-build.ts";
import { stateOf, withoutBlocked } from "../conversation/visibility.ts";
import type { BuildIndex } from "../publishing/build-index.ts";
import type { Services } from "../services.ts";
import type { Notified } from "../store/settings.ts";

export type Alert = {
  kind: "held" | "build" | "delivery" | "waiting" | "message";
  count: number;
  text: string;
};

/** `troubles` name all that is amiss now, new or not, so that one that lasts is told once. */
export type News = { events: Alert[]; troubles: string[]; arrivedBy: number };

export type Sources = Services & { folders: Folders; buildIndex(): BuildIndex };

/** With pauses that double from one second, that is after a quarter of an hour. */
const ATTEMPTS_TO_WORRY = 10;
const MAX_NAMED = 3;

function some(names: readonly string[]): string {
  return (
    names.slice(0, MAX_NAMED).join(", ") +
    (names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : "")
  );
}

/** Only numbers, since a notice goes to another server. */
async function arrivalsSince(
  { store, identity }: Sources,
  after: number,
): Promise<{ events: Alert[]; arrivedBy: number }> {
  const arrived = await store.replies.outlines({ after });
  const author = await store.keyValues.get<string>(AUTHOR_KEY);
  const {
    waiting = [],
    private: messages = [],
    mention = [],
  } = Object.groupBy(
    (await withoutBlocked(store, arrived)).filter(({ actor }) => actor !== author),
    (reply) => stateOf(reply, identity.config),
  );
  const written = messages.length + mention.length;
  return {
    events: [
      {
        kind: "waiting",
        count: waiting.length,
        text: `${plural(waiting.length, "reply waits", "replies wait")} for approval.`,
      },
      {
        kind: "message",
        count: written,
        text: `${plural(written, "message has", "messages have")} arrived.`,
      },
    ],
    arrivedBy: arrived[0]?.receivedAt ?? after,
  };
}

/** The id of the account that notices go to. Its answer to one is no news. */
export const AUTHOR_KEY = ["postrider", "author"] as const;

export async function newsSince(last: Notified, sources: Sources): Promise<News> {
  const failure = lastFailure(sources.folders);
  const standing = {
    held: [...sources.buildIndex().held],
    build: failure ? [["", failure] as const] : [],
    delivery: (await sources.store.history.failingHosts(ATTEMPTS_TO_WORRY)).map(
      (host) => [host, host] as const,
    ),
  };
  const told = new Set(last.troubles);
  const fresh = (kind: keyof typeof standing): string[] =>
    standing[kind].flatMap(([key, name]) => (told.has(`${kind} ${key}`) ? [] : name));
  const [held, build, hosts] = [fresh("held"), fresh("build"), fresh("delivery")];
  const arrivals = await arrivalsSince(sources, last.arrivedBy);
  const events: Alert[] = [
    {
      kind: "held",
      count: held.length,
      text: `${plural(held.length, "change is", "changes are")} held: ${some(held)}.`,
    },
    { kind: "build", count: build.length, text: `The last build failed: ${build}` },
    { kind: "delivery", count: hosts.length, text: `Deliveries keep failing at ${some(hosts)}.` },
    ...arrivals.events,
  ];
  return {
    events: events.filter(({ count }) => count > 0),
    troubles: Object.entries(standing).flatMap(([kind, found]) => found.map(([key]) => `${kind} ${key}`)),
    arrivedBy: arrivals.arrivedBy,
  };
}
