import type { Position } from "../../common/diagnostic.ts";

/** A text that cannot be parsed. `at` counts from the start of the body. */
export class SourceError extends Error {
  readonly fix: string;
  readonly at: Partial<Position>;

  constructor(cause: string, fix: string, at: Partial<Position>) {
    super(cause);
    this.fix = fix;
    this.at = at;
  }
}
