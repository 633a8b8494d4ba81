import { isIP } from "node:net";
import { hostname } from "node:os";
import type { MiddlewareHandler } from "hono";

/**
 * Keeps drafts from other sites that the author has open. One could point its own name at this machine and
 * read them as its own pages, so a request must use a name that no stranger controls.
 */
export function keepPrivate(listeningOn: string): MiddlewareHandler {
  const machine = hostname().toLowerCase();
  const ours = new Set(["localhost", listeningOn.toLowerCase(), machine, `${machine}.local`]);
  return async (c, next) => {
    const name = URL.parse(`http://${c.req.header("Host") ?? ""}`)?.hostname ?? "";
    if (!ours.has(name) && !name.endsWith(".localhost") && !isIP(name.replace(/^\[|\]$/g, ""))) {
      return c.text(
        "The preview answers only to localhost, an IP address or the name given to --host.\n",
        403,
      );
    }
    await next();
    c.header("Cross-Origin-Resource-Policy", "same-origin");
    c.header("X-Frame-Options", "SAMEORIGIN");
    return undefined;
  };
}
