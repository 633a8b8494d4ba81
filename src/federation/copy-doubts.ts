import type { CopyState } from "./store/settings.ts";

/** Why nothing may be sent from a database in this state. */
export const COPY_DOUBTS: Partial<Record<CopyState, string>> = {
  unproven: "the database may be a copy, and the server has not yet found itself at the account's address",
  elsewhere: "the database is a copy, since another server answers at the account's address",
};
