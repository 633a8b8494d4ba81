import { plural } from "../../common/terminal.ts";
import { log } from "../logging.ts";
import type { Publication } from "./publish.ts";
import type { Step } from "./types.ts";

/** An archive is named only in part. */
const MAX_NAMED = 5;

const nameOf = (step: Step): string => step.entry?.source ?? "the profile";

function namesOf(steps: readonly Step[]): string {
  const named = steps.slice(0, MAX_NAMED).map(nameOf).join(", ");
  return steps.length > MAX_NAMED ? `${named} and ${steps.length - MAX_NAMED} more` : named;
}

function warningsOf({ problem, steps, obstacles }: Publication): string[] {
  const held = Map.groupBy(
    steps.filter((step) => step.state === "held"),
    ({ isUnconfirmable, hold }) =>
      `${isUnconfirmable ? "Held" : "Held until `postrider publish --confirm`"} (${hold})`,
  );
  return [
    ...(problem ? [`Publishing waits for a new build: ${problem}`] : []),
    ...[...held].map(([why, group]) => `${why}: ${namesOf(group)}`),
    ...steps.flatMap((step) =>
      step.state === "blocked" ? `Cannot publish ${nameOf(step)}: ${step.hold}` : [],
    ),
    ...[...obstacles].map(([step, why]) => `Cannot publish ${nameOf(step)}: ${why}`),
  ];
}

/** Logs what each run did. A warning that still stands is not repeated. */
export function narrator(): (publication: Publication) => void {
  let standing = new Set<string>();
  return (publication) => {
    const passedOver: Step[] = [];
    for (const [step, count] of publication.taken) {
      if (step.activity) {
        for (const trouble of step.addressing?.missing ?? []) {
          log.warn("{name} goes out all the same: {trouble}", { name: nameOf(step), trouble });
        }
        const inboxes = plural(count, "inbox", "inboxes");
        log.info("{type} of {name} is queued for {inboxes}", {
          type: step.activity,
          name: nameOf(step),
          inboxes,
        });
      } else if (step.action === "add") passedOver.push(step);
    }
    for (const [reason, steps] of Map.groupBy(passedOver, (step) => step.reason)) {
      log.info("Passed over {names}. Not announced because {reason}; see `postrider publish POST`", {
        names: namesOf(steps),
        reason,
      });
    }
    const warnings = new Set(warningsOf(publication));
    for (const warning of warnings.difference(standing)) log.warn("{warning}", { warning });
    standing = warnings;
  };
}
