import { originOf } from "../../config/schema.ts";
import { loadIdentity } from "../identity.ts";
import { accountNotices, buildNotices, type Notice } from "../notices.ts";
import { withObstacles } from "../publishing/obstacles.ts";
import { publish } from "../publishing/publish.ts";
import { checkArguments, type PublishArguments, type Understood, understand } from "../publishing/request.ts";
import { requireBuild, type Survey, survey } from "../publishing/survey.ts";
import type { Step } from "../publishing/types.ts";
import { PATHS } from "../vocabulary.ts";
import { type Blog, withBlog } from "./blog.ts";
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
  /** False if it is held, and its `hold` says what sends it in place of `--confirm`. */
  canConfirm: boolean;
  settlesAt: string | null;
  /** How many inboxes it was queued for, once done. */
  inboxes?: number;
};

function reportStep(origin: string, step: Step): StepReport {
  return {
    type: step.activity,
    key: step.entry?.key ?? null,
    source: step.entry?.source ?? null,
    id: origin + (step.entry?.objectPath ?? PATHS.actor),
    state: step.state,
    reason: step.reason,
    hold: step.state === "ready" ? null : step.hold,
    canConfirm: !step.isUnconfirmable,
    settlesAt: step.state === "settling" ? new Date(step.settlesAt).toISOString() : null,
  };
}

/** What bears on publishing. `status` has the rest. */
async function publishingNotices({ folders, store }: Blog): Promise<Notice[]> {
  return [...buildNotices(folders), ...(await accountNotices(store)).filter(({ kind }) => kind === "copy")];
}

/** The steps of a plan, with what would stand in the way of a real run. */
export async function foresee({ config, source, prepare }: Blog, { steps }: Survey): Promise<StepReport[]> {
  if (steps.some(({ state, activity }) => state === "ready" && activity)) await prepare();
  const origin = originOf(config);
  return (await withObstacles(steps, origin, source)).map((step) => reportStep(origin, step));
}

export function planBlog(
  root: string,
): Promise<{ followers: number; steps: StepReport[]; notices: Notice[] }> {
  return withBlog(root, async (blog) => {
    const { config, store, source } = blog;
    const found = await survey(store, config, source);
    requireBuild(found);
    return {
      followers: await store.followers.count(),
      steps: await foresee(blog, found),
      notices: await publishingNotices(blog),
    };
  });
}

export type Published = {
  steps: StepReport[];
  /** The file of the post that was asked for, if followers had it before. */
  alreadyAnnounced: string | null;
  idle: Understood["idle"];
  notices: Notice[];
};

export function publishBlog(root: string, args: PublishArguments): Promise<Published> {
  checkArguments(args);
  return withBlog(
    root,
    async (blog) => {
      const { config, store, source, prepare } = blog;
      const identity = await loadIdentity(config, store);
      const { request, asked, idle } = understand(args, await survey(store, config, source));
      const lookedUp = await lookUpNow(await survey(store, config, source, request), identity, store);
      await prepare(request);
      const publication = await publish({ identity, store, source }, request, lookedUp);
      requireBuild(publication);
      const { steps, taken, obstacles } = publication;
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
        idle,
        notices: await publishingNotices(blog),
      };
    },
    { creates: true },
  );
}
