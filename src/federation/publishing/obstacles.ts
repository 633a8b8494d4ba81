// What can stand in the way of a step that is ready. A dry run asks here as a real one does.
import { MAX_ACTIVITY_BYTES, type Rendering } from "../../manifest/manifest.ts";
import { createActivity, updateActivity } from "../objects/activities.ts";
import { type ActivityJson, serialize } from "../vocabulary.ts";
import type { BuildSource } from "./source.ts";
import type { Step } from "./types.ts";

export const TOO_LARGE = "it is too large for peers; shorten it";

/** The rendering that a new or edited post stores, and the activity that it sends. */
export type Prepared = { rendering?: Rendering; activity?: ActivityJson };

/** Gives what a step needs from the build, or why it cannot be had. */
export async function prepareStep(
  step: Step,
  origin: string,
  source: BuildSource,
): Promise<Prepared | string> {
  const { entry, action, activity: type, addressing } = step;
  if (!entry || (action !== "add" && action !== "edit")) return {};
  const rendering = await source.rendering(entry.file);
  if (!rendering) return "its rendering in dist/ is missing or damaged; build again";
  if (!type) return { rendering };
  // Peers fetch the page for its preview card as soon as the Create arrives, and keep what they find.
  const notLive = type === "Create" && source.whyNotLive?.(entry.path);
  if (notLive) return notLive;
  const activity = (type === "Create" ? createActivity : updateActivity)(origin, {
    ...entry,
    rendering,
    addressing,
  });
  const isTooLarge = Buffer.byteLength(serialize(activity)) >= MAX_ACTIVITY_BYTES;
  return isTooLarge ? TOO_LARGE : { rendering, activity };
}

/** The steps as a report should show them: one that a real run could not take is blocked. */
export function withObstacles(steps: readonly Step[], origin: string, source: BuildSource): Promise<Step[]> {
  return Promise.all(
    steps.map(async (step): Promise<Step> => {
      const prepared = step.state === "ready" && step.activity ? await prepareStep(step, origin, source) : {};
      return typeof prepared === "string" ? { ...step, state: "blocked", hold: prepared } : step;
    }),
  );
}
