import { existsSync } from "node:fs";
import type { Folders } from "../config/folders.ts";
import type { Config } from "../config/schema.ts";
import { isSplit } from "../manifest/hosting.ts";

export type Hint = { cause: string; fix: string };

const LOOPBACK_NAMES = new Set(["localhost", "127.0.0.1", "[::1]"]);

/** What will surprise the author of a server that has started all the same. */
export function hintsFor(config: Config, folders: Folders, port?: number): Hint[] {
  const hints: Hint[] = [];
  if (!isSplit(config) && !existsSync(folders.dist)) {
    hints.push({
      cause: "there is no dist/ yet, so pages answer 503",
      fix: "run `postrider build`, or start with `postrider serve --watch`",
    });
  }
  const url = new URL(config.url);
  // An https address on this machine is a proxy's, and with an origin the pages are served elsewhere.
  const shouldBeUs =
    url.protocol === "http:" && LOOPBACK_NAMES.has(url.hostname) && !config.federation.origin;
  if (shouldBeUs && port !== undefined && Number(url.port || 80) !== port) {
    url.port = String(port);
    hints.push({
      cause: `feeds and the account point to ${config.url}, but this server is on port ${port}`,
      fix: `set url to "${url.href}" in the config, unless a proxy joins the two`,
    });
  }
  return hints;
}
