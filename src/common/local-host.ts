import { BlockList, isIP } from "node:net";

const LOCAL = new BlockList();
for (const range of [
  "0.0.0.0/8",
  "10.0.0.0/8",
  "127.0.0.0/8",
  "172.16.0.0/12",
  "192.168.0.0/16",
  "::/127",
  "fc00::/7",
]) {
  const [address = "", bits] = range.split("/");
  LOCAL.addSubnet(address, Number(bits), isIP(address) === 6 ? "ipv6" : "ipv4");
}

/** A URL's hostname without the brackets round an IPv6 address. */
export function bareHostname(hostname: string): string {
  return hostname.replace(/^\[|\]$/g, "");
}

/** Whether a name looks like a trial on the author's own network. It guards nothing: see `guard.ts`. */
export function isLocalHost(hostname: string): boolean {
  const name = bareHostname(hostname);
  const family = isIP(name);
  return family
    ? LOCAL.check(name, family === 6 ? "ipv6" : "ipv4")
    : /(^|\.)(localhost|local)\.?$/.test(name);
}
