import { UserError } from "../../common/errors.ts";

/** Something that was left to be read later is no longer as it was. A build then starts again. */
export class Stale extends UserError {
  constructor(what: string) {
    super(`${what} changed while it was being read`, "run the command again");
  }
}
