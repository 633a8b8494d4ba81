import { messageOf, UserError } from "../../common/errors.ts";
import { shorten } from "../../common/text.ts";

const MAX_MESSAGE_LENGTH = 500;

export type Verdict = {
  state: "ok" | "warning" | "failure" | "skipped";
  message: string;
  fix: string | null;
};
export type Finding = { check: string } & Verdict;

export const ok = (message: string): Verdict => ({ state: "ok", message, fix: null });
export const skipped = (message: string): Verdict => ({ state: "skipped", message, fix: null });
export const warning = (message: string, fix: string): Verdict => ({ state: "warning", message, fix });
export const failure = (message: string, fix: string): Verdict => ({ state: "failure", message, fix });

/** A check may also fail by throwing, and never keeps the others from running. */
export async function runCheck(check: string, judge: () => Promise<Verdict> | Verdict): Promise<Finding> {
  const verdict = await Promise.resolve()
    .then(judge)
    .catch((error) =>
      failure(
        messageOf(error),
        error instanceof UserError ? error.fix : "see the server's log, and try again",
      ),
    );
  return { check, ...verdict, message: shorten(verdict.message, MAX_MESSAGE_LENGTH) };
}
