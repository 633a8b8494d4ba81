import { originOf } from "../../config/schema.ts";
import { loadIdentity } from "../identity.ts";
import { PATHS } from "../objects/vocabulary.ts";
import { findPost } from "../publishing/find-post.ts";
import { publish } from "../publishing/publish.ts";
import { type Orders, requireBuild, survey } from "../publishing/survey.ts";
import type { Step } from "../publishing/types.ts";
import { openStore } from "../store/store.ts";
import { withBlog } from "./blog.ts";
import { lookUpNow } from "./lookups.ts";

export type StepReport = {
  /** The activity; null if the change sends nothing. */
  type: Step["activity"];
  /** The post's key and file; null for the profile. */
  key: string | null;
  source: string | null;
  id: string;
  state: Step["state"] | "done";
  reason: string;
  /** Why it waits or is held or blocked, or will be held. */
  hold: string | null;
  settlesAt: string | null;
  /** How many inboxes it was queued for, once done. */
  inboxes?: number;
};

export function reportStep(origin: string, step: Step): StepReport {
  return {
    type: step.activity,
    key: step.entry?.key ?? null,
    source: step.entry?.source ?? null,
    id: origin + (step.entry?.objectPath ?? PATHS.actor),
    state: step.state,
    reason: step.reason,
    hold: step.state === "ready" ? null : step.hold,
    settlesAt: step.state === "settling" ? new Date(step.settlesAt).toISOString() : null,
  };
}

export function planBlog(root: string): Promise<{ followers: number; steps: StepReport[] }> {
  return withBlog(root, async ({ config, store, source }) => {
    const found = await survey(store, config, source);
    requireBuild(found);
    const steps = found.steps.map((step) => reportStep(originOf(config), step));
    return { followers: await store.followers.count(), steps };
  });
}

/** `alreadyAnnounced` is the file of the post that was asked for, if followers had it before. */
export function publishBlog(
  root: string,
  orders: Orders,
): Promise<{ steps: StepReport[]; alreadyAnnounced: string | null }> {
  return withBlog(
    root,
    async ({ config, store, source, prepare }) => {
      const identity = await loadIdentity(config, store);
      const lookedUp = await lookUpNow(await survey(store, config, source, orders), identity, store);
      await prepare(orders);
      const publication = await publish({ identity, store, source }, orders, lookedUp);
      requireBuild(publication);
      const { steps, taken, obstacles, manifest } = publication;
      const asked = manifest && orders.post !== undefined ? findPost(manifest, orders.post) : undefined;
      return {
        steps: steps.map((step): StepReport => {
          const report = reportStep(identity.origin, step);
          if (taken.has(step)) return { ...report, state: "done", inboxes: taken.get(step) };
          // The server will not take up what was asked for by name.
          const unanswered = step.onPurpose && step.state === "waiting" && `${step.hold}; try again later`;
          const obstacle = unanswered || obstacles.get(step);
          return obstacle ? { ...report, state: "blocked", hold: obstacle } : report;
        }),
        alreadyAnnounced: asked && !steps.some((step) => step.onPurpose) ? asked.source : null,
      };
    },
    openStore,
  );
}
