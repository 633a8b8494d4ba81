import type { Position } from "../../../common/diagnostic.ts";
import type { WithheldKind } from "../../../manifest/withheld.ts";

/** Why a file stays out of the site. `reason` follows "because", and `fix` says how to publish it on purpose. */
export type Exclusion = {
  kind: WithheldKind | "secret" | "ignored" | "unused";
  reason: string;
  fix: string;
  at?: Position;
  /** It stays out with another file, which has its own exclusion. */
  isInherited?: boolean;
  /** An error says what is wrong with it, and stops the build. */
  isUnread?: boolean;
};

/** What a preview shows, and a build does not. */
export function isUnfinished({ kind }: Exclusion): boolean {
  return ["draft", "marked", "inside", "scheduled", "doubt"].includes(kind);
}

/** The author may have meant such a file to be published, so a warning names it. */
export function isSurprising({ kind, isInherited, isUnread }: Exclusion): boolean {
  return !isInherited && !isUnread && ["doubt", "format", "copy", "secret"].includes(kind);
}

export const listIt = (file: string): string => `add ${JSON.stringify(file)} to publishFiles in the config`;
