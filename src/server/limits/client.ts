import { BlockList, isIP, SocketAddress } from "node:net";
import { isLocalHost } from "../../common/local-host.ts";

const familyOf = (address: string): "ipv4" | "ipv6" => (isIP(address) === 6 ? "ipv6" : "ipv4");

/** One spelling for each address. Some proxies add the port. */
function plainAddress(text: string): string | undefined {
  const address = text.trim().replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, "$1$2");
  if (!isIP(address)) return undefined;
  return new SocketAddress({ address, family: familyOf(address) }).address.replace(/^::ffff:(?=\d+\.)/, "");
}

/** Whoever has one IPv6 address has the whole /64. */
function networkOf(address: string): string {
  if (isIP(address) !== 6) return address;
  const [head = [], tail = []] = address.split("::").map((part) => part.split(":").filter(Boolean));
  const zeros = Array<string>(8 - head.length - tail.length).fill("0");
  return `${[...head, ...zeros, ...tail].slice(0, 4).join(":")}::/64`;
}

/**
 * Gives a function that names a request's client. Each proxy adds its peer to the end of X-Forwarded-For,
 * so that is read backwards, and only for as long as a trusted proxy wrote it.
 */
export function clientNamer(
  trustedProxies?: string[],
): (peer: string, forwardedFor: string | null) => string {
  const listed = new BlockList();
  for (const range of trustedProxies ?? []) {
    const [address = "", bits] = range.split("/");
    if (bits) listed.addSubnet(address, Number(bits), familyOf(address));
    else listed.addAddress(address, familyOf(address));
  }
  // A private address further back may be the client's own, so the default is one proxy.
  const isTrusted = (address: string, hops: number): boolean =>
    trustedProxies ? listed.check(address, familyOf(address)) : hops === 0 && isLocalHost(address);

  return (peer, forwardedFor) => {
    let client = plainAddress(peer) ?? "";
    for (const [hops, entry] of (forwardedFor?.split(",") ?? []).reverse().entries()) {
      const earlier = isTrusted(client, hops) && plainAddress(entry);
      if (!earlier) break;
      client = earlier;
    }
    return networkOf(client);
  };
}
