import { type Repeating, repeat } from "../repeat.ts";
import { SECOND } from "../time.ts";
import { type Catalog, catalogOf } from "./catalog.ts";
import { narrator } from "./narrate.ts";
import { type Publisher, publish } from "./publish.ts";
import { survey } from "./survey.ts";

// Polled, because a file watcher loses a folder that is replaced by renaming.
const POLL_INTERVAL = SECOND / 4;
const OBSTACLE_PAUSE = 2 * SECOND;

export type Watcher = {
  /** As of the last look. */
  catalog(): Catalog;
  /** Rises whenever the catalog is replaced. */
  catalogNumber(): number;
  /** Looks for a new build first. */
  freshCatalog(): Promise<Catalog>;
  /** Until this is called it only looks, and publishes nothing. */
  start(): void;
  stop(): Promise<void>;
};

/** Publishes when there is a new build, when a change has settled, and after a command has published. */
export async function watchBuilds(publisher: Publisher, onQueued: () => void): Promise<Watcher> {
  const { identity, store, source } = publisher;
  const narrate = narrator();
  const look = async (): Promise<Catalog> => catalogOf(await survey(store, identity.config, source), source);

  let catalog = await look();
  let catalogNumber = 0;
  let polling: Repeating | undefined;
  let running: Promise<void> | undefined;
  let last: { stamp: string; revision: number | undefined; nextRunAt: number } | undefined;

  async function publishIfDue(): Promise<void> {
    const stamp = await source.stamp();
    const revision = await store.settings.get("revision");
    if (last?.stamp === stamp && last.revision === revision && Date.now() < last.nextRunAt) return;

    const publication = await publish(publisher);
    const { steps, obstacles, problem, now } = publication;
    const nextRunAt = steps
      .filter((step) => step.state === "settling")
      .reduce(
        (soonest, step) => Math.min(soonest, step.settlesAt),
        obstacles.size > 0 || problem ? now + OBSTACLE_PAUSE : Number.POSITIVE_INFINITY,
      );
    narrate(publication);
    onQueued();
    catalog = await catalogOf({ ...publication, ledger: await store.ledger.all() }, source);
    catalogNumber++;
    last = { stamp, revision: publication.revision, nextRunAt };
  }

  function catchUp(): Promise<void> {
    running ??= publishIfDue().finally(() => {
      running = undefined;
    });
    return running;
  }

  return {
    catalog: () => catalog,
    catalogNumber: () => catalogNumber,
    async freshCatalog() {
      if (!polling) {
        catalog = await look();
        catalogNumber++;
      } else {
        // A run that is under way may have read the build before this one.
        await running;
        await catchUp();
      }
      return catalog;
    },
    start() {
      polling ??= repeat("Publishing", POLL_INTERVAL, catchUp);
    },
    async stop() {
      await polling?.stop();
      await running?.catch(() => undefined);
    },
  };
}
