import type { IncomingHttpHeaders } from "node:http";
import { messageOf } from "../../common/errors.ts";
import { sha256 } from "../../common/hash.ts";
import { MEGABYTE } from "../../common/http/limits.ts";
import { MANIFEST_FILE, type Manifest } from "../../manifest/manifest.ts";
import type { Download } from "../network/transport.ts";
import { SECOND } from "../time.ts";
import { parseManifest } from "./source.ts";

const MAX_BYTES = 32 * MEGABYTE;
const TIMEOUT = 30 * SECOND;

/** A host that makes its ETag of size and a fixed date would otherwise hide a new build for good. */
const MAX_CONDITIONAL_POLLS = 20;

function conditionsFrom({
  etag,
  date,
  "last-modified": modified,
}: IncomingHttpHeaders): Record<string, string> {
  if (etag) return { "if-none-match": etag };
  // Dates count in seconds, so a file of this very second may change again and keep its date.
  const isPast = modified && date && Date.parse(date) - Date.parse(modified) > SECOND;
  return isPast ? { "if-modified-since": modified } : {};
}

/** Gives a function that asks the site for its manifest. While that is unchanged, it gives the same object. */
export function manifestPoller(
  siteUrl: string,
  download: Download,
): (signal?: AbortSignal) => Promise<Manifest | string> {
  const url = new URL(MANIFEST_FILE, siteUrl);
  let last: { manifest: Manifest; hash: string; conditions: Record<string, string> } | undefined;
  let conditionalPolls = 0;

  return async (signal) => {
    try {
      const conditions = conditionalPolls++ < MAX_CONDITIONAL_POLLS ? last?.conditions : undefined;
      const { status, headers, body } = await download(url, {
        accept: "application/json",
        headers: { "cache-control": "no-cache", ...conditions },
        maxBytes: MAX_BYTES,
        timeout: TIMEOUT,
        signal,
      });
      if (status === 304 && last) return last.manifest;
      if (status !== 200) return `${url} answers ${status}`;
      const hash = sha256(body);
      const text = body.toString();
      if (text.trimStart().startsWith("<")) return `${url} is a web page, not the manifest`;
      const manifest = last?.hash === hash ? last.manifest : parseManifest(text);
      if (typeof manifest === "string") return manifest;
      last = { manifest, hash, conditions: conditionsFrom(headers) };
      conditionalPolls = 0;
      return manifest;
    } catch (error) {
      return `${url} cannot be read: ${messageOf(error)}`;
    }
  };
}
