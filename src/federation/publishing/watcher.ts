import { type Repeating, repeat } from "../repeat.ts";
import type { Role } from "../role.ts";
import { SECOND } from "../time.ts";
import { type BuildIndex, indexBuild } from "./build-index.ts";
import { narrator } from "./narrate.ts";
import { type Publisher, publish } from "./publish.ts";
import { type Survey, survey } from "./survey.ts";

// Polled, because a file watcher loses a folder that is replaced by renaming.
const POLL_INTERVAL = SECOND / 4;
const OBSTACLE_PAUSE = 2 * SECOND;

export type Watcher = {
  /** The index of the build that was last read. */
  buildIndex(): BuildIndex;
  /** Rises whenever the build's index is replaced. */
  buildNumber(): number;
  /** Looks for a new build first. */
  freshBuildIndex(): Promise<BuildIndex>;
  /** Until this is called it looks only when asked, and publishes nothing. A web process never publishes. */
  start(role?: Role): void;
  stop(): Promise<void>;
};

/** When the first change settles, or after a pause if something has to be tried again. */
function nextRunAfter({ steps, now }: Survey, mustRetry: boolean): number {
  return steps
    .filter((step) => step.state === "settling")
    .reduce(
      (soonest, step) => Math.min(soonest, step.settlesAt),
      mustRetry ? now + OBSTACLE_PAUSE : Number.POSITIVE_INFINITY,
    );
}

/** Publishes when there is a new build, when a change has settled, and after a command has published. */
export async function watchBuilds(publisher: Publisher, onQueued: () => void): Promise<Watcher> {
  const { identity, store, source } = publisher;
  const narrate = narrator();
  const read = (): Promise<Survey> => survey(store, identity.config, source);

  let buildIndex = await indexBuild(await read(), source);
  let buildNumber = 0;
  let publishes = false;
  let polling: Repeating | undefined;
  let running: Promise<void> | undefined;
  let last: { stamp: string; revision: number | undefined; nextRunAt: number } | undefined;

  async function show(found: Survey): Promise<void> {
    buildIndex = await indexBuild(found, source);
    buildNumber++;
  }

  async function run(stamp: string): Promise<void> {
    const publication = await publish(publisher);
    const { obstacles, problem, revision } = publication;
    if (!problem && revision !== undefined) await store.settings.set("plannedRevision", revision);
    narrate(publication);
    onQueued();
    await show({ ...publication, ledger: await store.ledger.all() });
    last = { stamp, revision, nextRunAt: nextRunAfter(publication, obstacles.size > 0 || Boolean(problem)) };
  }

  async function update(): Promise<void> {
    const stamp = await source.stamp();
    const revision = await store.settings.get("revision");
    const isDue = last?.stamp !== stamp || (publishes && Date.now() >= last.nextRunAt);
    if (!isDue && last?.revision === revision) return;
    // Each run raises the revision, so a worker ignores other workers' runs, or they would trigger each other for ever.
    if (publishes && (isDue || revision !== (await store.settings.get("plannedRevision")))) return run(stamp);

    const found = await read();
    await show(found);
    const isUnfinished = Boolean(found.problem) || found.steps.some((step) => step.state === "ready");
    last = { stamp, revision, nextRunAt: nextRunAfter(found, isUnfinished) };
  }

  function catchUp(): Promise<void> {
    running ??= update().finally(() => {
      running = undefined;
    });
    return running;
  }

  return {
    buildIndex: () => buildIndex,
    buildNumber: () => buildNumber,
    async freshBuildIndex() {
      if (!polling) await show(await read());
      else {
        // A run that is under way may have read the build before this one.
        await running;
        await catchUp();
      }
      return buildIndex;
    },
    start(role) {
      publishes = role !== "web";
      polling ??= repeat("Publishing", POLL_INTERVAL, catchUp);
    },
    async stop() {
      await polling?.stop();
      await running?.catch(() => undefined);
    },
  };
}
