import { isLocalHost } from "../../common/local-host.ts";
import { type Config, originOf } from "../../config/schema.ts";
import type { Records } from "../store/store.ts";
import type { Actor } from "./documents.ts";
import { failure, ok, type Verdict, warning } from "./finding.ts";

export function checkAddresses(config: Config): Verdict {
  const origins = [...new Set([new URL(config.url).origin, originOf(config)])];
  const unfit = origins.filter(
    (origin) => !origin.startsWith("https:") || isLocalHost(new URL(origin).hostname),
  );
  const isTrial = config.federation.allowPrivateAddresses;
  if (unfit.length > 0) {
    return (isTrial ? warning : failure)(
      `peers need https and a public name, and cannot reach ${unfit.join(" or ")}`,
      "before anyone follows, set url (and federation.origin, if you use it) to the public https address",
    );
  }
  return isTrial
    ? warning(
        "federation.allowPrivateAddresses is on, so strangers can make the server fetch from its own network",
        "remove it from the config of a public blog",
      )
    : ok(origins.join(" and "));
}

export async function checkKnownName(config: Config, { settings }: Records): Promise<Verdict> {
  const known = await settings.get("knownAs");
  if (!known) return ok("no follower on a public server has fixed the origin and user name yet");
  const name = `${known.username} at ${known.origin}`;
  if (known.origin === originOf(config) && known.username === config.federation.username) {
    return ok(`followers know the blog as ${name}`);
  }
  return failure(
    `followers know the blog as ${name}, and the config says ${config.federation.username} at ${originOf(config)}`,
    "restore url, federation.origin and federation.username; to change address, see `postrider move`",
  );
}

export async function checkKey({ publicKey }: Actor, { settings }: Records): Promise<Verdict> {
  if ((await settings.get("keys"))?.publicPem.trim() === publicKey.publicKeyPem.trim()) {
    return ok("the served key is the database's");
  }
  return failure(
    "the served key is not the one in this database",
    "point the proxy to the server that has the blog's data, and clear its cache; if this database is only a trial, use --remote",
  );
}
