import type { Folders } from "../../config/folders.ts";
import { type Config, handleHostOf, originOf } from "../../config/schema.ts";
import { isSplit } from "../../manifest/hosting.ts";
import { accountNotices, buildNotices, type Notice } from "../notices.ts";
import { manifestPoller } from "../publishing/site-manifest.ts";
import { localBuilds } from "../publishing/source.ts";
import { survey } from "../publishing/survey.ts";
import { hasDatabase, type Store } from "../store/store.ts";
import { checkAddresses, checkKey, checkKnownName } from "./account.ts";
import { openWithoutMigrating } from "./database.ts";
import { checkPage, fetchActor, fetchPost } from "./documents.ts";
import { type Finding, failure, ok, runCheck, skipped, type Verdict, warning } from "./finding.ts";
import { checkContent, checkManifest, type Source } from "./manifest.ts";
import { checkPublishing, checkQueue } from "./queue.ts";
import { checkClock, checkInboxes, checkProxy, checkWorker, probeServer } from "./server.ts";
import { createVisitor } from "./visitor.ts";
import { checkWebFinger } from "./webfinger.ts";

export type Patient = {
  config: Config;
  folders: Folders;
  /** Leaves the database alone, even if there is one. */
  remote: boolean;
  /** Given by the caller, since this half reads no markdown. */
  readSources(): Source[];
};

type Judge<Value> = (value: Value) => Promise<Verdict> | Verdict;

/** Skips a check if what it rests on is missing, which another check reports. */
function after<Value>(
  basis: Promise<Value | undefined>,
  lack: string,
): (judge: Judge<Value>) => Promise<Verdict> {
  const settled = basis.catch(() => undefined);
  return async (judge) => {
    const value = await settled;
    return value === undefined ? skipped(lack) : judge(value);
  };
}

function checkNotices(
  [first, ...others]: readonly Notice[],
  verdict: typeof warning,
  ifNone: Verdict,
): Verdict {
  if (!first) return ifNone;
  return verdict(
    `${first.cause}${others.length > 0 ? `; \`postrider status\` has ${others.length} more` : ""}`,
    first.fix,
  );
}

/** The checks run side by side, so the timeouts of a host that hangs do not add up. */
export async function examine({ config, folders, remote, readSources }: Patient): Promise<Finding[]> {
  const origin = originOf(config);
  const site = new URL(config.url);
  const visitor = createVisitor(config);
  const isAtServer = !remote && hasDatabase(folders.data);
  const local = localBuilds(folders.dist);

  const opening: Promise<Store | undefined> = isAtServer
    ? openWithoutMigrating(folders.data)
    : Promise.resolve(undefined);
  const store = opening.catch(() => undefined);
  const probe = probeServer(origin, visitor);
  const actor = fetchActor(config, visitor);
  const post = fetchPost(config, visitor);
  const manifest =
    isAtServer && !isSplit(config) ? local.manifest() : manifestPoller(config.url, visitor.download)();

  const withStore = after(store, "needs the database");
  const withProbe = after(probe, "needs the server's answer");
  const withActor = after(actor, "needs the actor");
  const withPost = after(post, "needs a post");

  const checks: Record<string, () => Promise<Verdict> | Verdict> = {
    addresses: () => checkAddresses(config),
    server: () => probe.then(() => ok("it answers, and so does its database")),
    proxy: () => withProbe(checkProxy),
    clock: () => withProbe(checkClock),
    webfinger: () => checkWebFinger(config, visitor, origin),
    handle: () =>
      handleHostOf(config) === new URL(origin).host
        ? ok("it is on the server's own host")
        : checkWebFinger(config, visitor, site.origin),
    actor: () => actor.then(() => ok(`its id, inboxes and key id are on ${origin}`)),
    inbox: () => checkInboxes(origin, visitor),
    post: () =>
      post.then((found) => (found ? ok(`${found.id} can be fetched`) : skipped("none is published yet"))),
    page: () => withPost((found) => checkPage(config, visitor, found)),
    manifest: async () => checkManifest(config, await manifest, await store),
    content: async () => {
      const built = await manifest;
      return typeof built === "string" ? skipped("needs the manifest") : checkContent(built, readSources());
    },
    build: () =>
      checkNotices(buildNotices(folders), failure, ok("none has failed here since the last good one")),
    worker: () => withProbe(checkWorker),
    database: async () =>
      (await opening) ? ok("it opens") : skipped("none is used here; run doctor on the server too"),
    key: () => withStore((records) => withActor((served) => checkKey(served, records))),
    followers: () => withStore((records) => checkKnownName(config, records)),
    queue: () => withStore(checkQueue),
    publishing: () =>
      withStore(async (records) => {
        // Planning reads only the manifest.
        const verdict = checkPublishing(
          await survey(records, config, { ...local, manifest: () => manifest }),
        );
        const notices = (await accountNotices(records)).filter(({ kind }) => kind !== "signature");
        return verdict.state === "warning" ? verdict : checkNotices(notices, warning, verdict);
      }),
  };
  try {
    return await Promise.all(Object.entries(checks).map(([name, judge]) => runCheck(name, judge)));
  } finally {
    visitor.close();
    await (await store)?.close();
  }
}
