// Whoever has seen a signed request can send it again while its date holds.

import { sha256 } from "../../common/hash.ts";
import { createdOf } from "./signer.ts";

/** These would act again if repeated. All else is merged. */
export const ACTING_TYPES = ["Follow", "Undo", "Block", "Update", "QuoteRequest", "FeatureRequest"];

/** The same for a request and its copies. A sender's own second try is signed at a later time. */
export function markOf({ headers }: Request, body: Buffer): string {
  // An RFC 9421 signature need not cover the Date header.
  const time = headers.has("signature-input") ? createdOf(headers) : headers.get("date");
  return `${time} ${sha256(body)}`;
}
