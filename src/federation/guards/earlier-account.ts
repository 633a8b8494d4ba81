// A new key leaves every follower behind, so none is made where there are traces of an account.
import { existsSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { UserError } from "../../common/errors.ts";
import type { Folders } from "../../config/folders.ts";
import { RESCUED_FILE } from "../store/sqlite-watch.ts";

/** Call it where there is no key. */
export function refuseEarlierAccount({ data, snapshot, recovery }: Folders): void {
  const names = existsSync(data) ? readdirSync(data) : [];
  const rescued = names
    .filter((name) => RESCUED_FILE.test(name))
    .sort()
    .at(-1);
  const trace = rescued ?? [basename(snapshot), basename(recovery)].find((name) => names.includes(name));
  if (!trace) return;
  const recover = rescued
    ? `rename ${join(data, rescued)} to postrider.sqlite`
    : "if its server is elsewhere, run this on the server, and preview here with `postrider dev`; if the database was lost, `postrider restore` a backup";
  throw new UserError(
    `data/${trace} shows that this blog has an account, and its database is not here`,
    `${recover}. \`postrider serve --new-account\` starts a new account, with a new key and no followers`,
  );
}
