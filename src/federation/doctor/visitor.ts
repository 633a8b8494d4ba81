import * as v from "valibot";
import { codeOf, messageOf, UserError } from "../../common/errors.ts";
import type { Reply } from "../../common/http/exchange.ts";
import { MEGABYTE } from "../../common/http/limits.ts";
import { type Config, originOf } from "../../config/schema.ts";
import { createTransport, type Download } from "../network/transport.ts";
import { SECOND } from "../time.ts";

/** As long as Mastodon waits. */
const TIMEOUT = 10 * SECOND;

export const PASS_ON = "make the proxy pass /ap/ and /.well-known/ to `postrider serve` unchanged";

type Options = { body?: Uint8Array; maxBytes?: number };

/** Makes unsigned requests to the blog's own two hosts, and to no other, whatever they redirect to. */
export type Visitor = {
  ask(url: string, headers: Record<string, string>, options?: Options): Promise<Reply>;
  download: Download;
  close(): void;
};

function unreachable(url: string, error: unknown): UserError {
  const reason = messageOf(error) || (codeOf(error) ?? "no connection");
  let fix = "start `postrider serve` and its proxy, and open their port in the firewall";
  if (/ENOTFOUND|EAI_AGAIN/.test(reason)) fix = "give the name a DNS record that points to its host";
  else if (/cert|ssl|tls/i.test(reason))
    fix = "give the host a valid certificate for its name, with the whole chain";
  else if (/redirects|larger/.test(reason)) fix = PASS_ON;
  return new UserError(`${url} cannot be read: ${reason}`, fix);
}

export function createVisitor(config: Config): Visitor {
  const ownHosts = new Set([config.url, originOf(config)].map((url) => new URL(url).host));
  // On the server itself, the blog's name often leads to a private address.
  const { send, close } = createTransport({
    ...config,
    federation: { ...config.federation, allowPrivateAddresses: true },
  });

  const onlyAtHome = (start: string, headers: Record<string, string>) => async (url: URL) => {
    if (ownHosts.has(url.host)) return headers;
    throw new UserError(
      `${start} leads to ${url.origin}, which is not an address in the config`,
      "remove the redirect, so that url and federation.origin answer for themselves",
    );
  };

  return {
    ask: (url, headers, options) =>
      send(new URL(url), {
        headersFor: onlyAtHome(url, headers),
        timeout: TIMEOUT,
        maxBytes: MEGABYTE,
        ...options,
      }).catch((error) => {
        throw error instanceof UserError ? error : unreachable(url, error);
      }),
    download: (url, { accept, headers, ...limits }) =>
      send(url, { ...limits, headersFor: onlyAtHome(url.href, { ...headers, accept }) }),
    close,
  };
}

export function contentTypeOf({ headers }: Reply): string {
  return headers["content-type"] ?? "no content type";
}

export function readJson<Shape extends v.GenericSchema>(
  { url, status, body }: Reply,
  shape: Shape,
  fix: string,
): v.InferOutput<Shape> {
  if (status !== 200) throw new UserError(`${url} answers ${status}`, fix);
  const result = v.safeParse(v.pipe(v.string(), v.parseJson(), shape), body.toString());
  if (result.success) return result.output;
  const place = v.getDotPath(result.issues[0]);
  throw new UserError(place ? `${url} has no usable ${place}` : `${url} is not the expected JSON`, fix);
}
