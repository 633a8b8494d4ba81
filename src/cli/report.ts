import { plural, printable } from "../common/terminal.ts";
import type { StepReport } from "../federation/commands/steps.ts";
import type { Notice } from "../federation/notices.ts";

export type ReportOptions = { root: string; json?: boolean };

/** Changes that send nothing are counted past this, since an archive brings hundreds. */
const MAX_QUIET_LINES = 10;

/** JSON leaves these controls as they are, and a terminal would obey them. */
const UNESCAPED_CONTROLS = /[\u007f-\u009f\u202a-\u202e\u2066-\u2069]/g;

export function printReport(options: ReportOptions, report: unknown, lines: readonly string[]): void {
  const escaped = (control: string): string => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`;
  console.log(
    options.json
      ? JSON.stringify(report, null, 2).replace(UNESCAPED_CONTROLS, escaped)
      : lines.map(printable).join("\n"),
  );
}

export function noticeLines(notices: readonly Notice[]): string[] {
  return notices.flatMap(({ cause, fix }) => [`${cause}.`, `  fix: ${fix}`]);
}

export function fromNow(instant: string): string {
  const seconds = Math.max(0, Math.ceil((Date.parse(instant) - Date.now()) / 1000));
  if (seconds < 120) return `in ${seconds} s`;
  return seconds < 7200 ? `in ${Math.round(seconds / 60)} min` : `in ${Math.round(seconds / 3600)} h`;
}

function stateOf({ type, state, hold, settlesAt, inboxes = 0 }: StepReport): string {
  if (state === "done") return type ? `queued for ${plural(inboxes, "inbox", "inboxes")}` : "recorded";
  if (settlesAt) return `settles ${fromNow(settlesAt)}${hold ? `, then held: ${hold}` : ""}`;
  return hold ? `${state}: ${hold}` : state;
}

export function stepLines(steps: readonly StepReport[]): string[] {
  const quiet = steps.filter((step) => !step.type);
  const shown = [...steps.filter((step) => step.type), ...quiet.slice(0, MAX_QUIET_LINES)];
  const lines = shown.map(
    (step) =>
      `${(step.type ?? "Nothing").padEnd(8)}${step.source ?? "the profile"}: ${step.reason} (${stateOf(step)})`,
  );
  if (quiet.length > MAX_QUIET_LINES) {
    lines.push(`and ${plural(quiet.length - MAX_QUIET_LINES, "more change")} with nothing to send`);
  }
  if (steps.some((step) => step.state === "held" && step.canConfirm)) {
    lines.push(
      "To send what is held, run `postrider publish --confirm [POST…]`. To drop it, undo it and build.",
      "`postrider publish --quietly [POST…]` records an edit or a new post without sending it.",
    );
  }
  return lines;
}
