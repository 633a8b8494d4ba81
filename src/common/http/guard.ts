import { lookup } from "node:dns";
import { isIP, type LookupFunction } from "node:net";
import { bareHostname } from "../local-host.ts";
import { onDemand } from "../on-demand.ts";

/** A request that we will not make. Trying again cannot help. */
export class RefusedError extends Error {}

const addressRules = onDemand<typeof import("@fedify/vocab-runtime")>("@fedify/vocab-runtime");

function isPublic(address: string): boolean {
  const { isValidPublicIPv4Address, isValidPublicIPv6Address } = addressRules();
  return isIP(address) === 4 ? isValidPublicIPv4Address(address) : isValidPublicIPv6Address(address);
}

function refusal(hostname: string): RefusedError {
  return new RefusedError(`${hostname} is a private address, and federation.allowPrivateAddresses is off`);
}

/** Sockets do not look up a literal address, so `lookupPublic` never sees one. */
export function refusePrivateLiteral(url: URL): void {
  const name = bareHostname(url.hostname);
  if (isIP(name) && !isPublic(name)) throw refusal(name);
}

/** The socket connects to the very addresses that were checked, so DNS cannot answer twice differently. */
export const lookupPublic: LookupFunction = (hostname, options, callback) => {
  lookup(hostname, options, (error, found, family) => {
    if (error) return callback(error, found, family);
    const addresses = typeof found === "string" ? [found] : found.map(({ address }) => address);
    callback(addresses.every(isPublic) ? null : refusal(hostname), found, family);
  });
};
