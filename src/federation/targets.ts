// Whom a block is about, in one spelling, so that case, script and port never decide a match.

/** `name` is `@user@host`, a domain in ASCII, or the id of an account whose handle is not known. */
export type Target = { kind: "account" | "domain"; name: string };

const MAX_LENGTH = 2048;
const HOST_NAME = /^(?:localhost|[\w-]+(?:\.[\w-]+)+|\[[\da-f:]+\])$/;

function withoutRootDot(hostname: string): string {
  return hostname.replace(/\.$/, "");
}

function parseHost(text: string): { hostname: string; port: string } | undefined {
  const url = /[\s/\\?#@]/.test(text) ? null : URL.parse(`https://${text}`);
  if (!url) return undefined;
  const hostname = withoutRootDot(url.hostname);
  return hostname.length <= 253 && HOST_NAME.test(hostname) ? { hostname, port: url.port } : undefined;
}

export function normalHandle(text: string): string | undefined {
  const [, user, address] = /^(?:acct:)?@?([^\s\p{C}@/:,;"]+)@([^@]+)$/iu.exec(text) ?? [];
  const host = address && parseHost(address);
  if (!user || !host) return undefined;
  return `@${user.normalize().toLowerCase()}@${host.hostname}${host.port && `:${host.port}`}`;
}

/** Takes a handle, an account's id, the `/@user` address of its page, a domain, or a server's address. */
export function parseTarget(written: string): Target | undefined {
  const text = written.trim();
  if (text.length > MAX_LENGTH) return undefined;
  const url = /^https?:\/\//i.test(text) ? URL.parse(text) : null;
  if (url && (url.pathname !== "/" || url.search)) {
    const user = /^\/@([^/]+)\/?$/.exec(url.pathname)?.[1];
    const handle = user && normalHandle(user.includes("@") ? user : `${user}@${url.host}`);
    return { kind: "account", name: handle || url.href };
  }
  const handle = normalHandle(text);
  if (handle) return { kind: "account", name: handle };
  const host = parseHost(url?.host ?? text.replace(/^\*?\./, ""));
  return host && { kind: "domain", name: host.hostname };
}

/** The host of an address and each domain above it. */
export function domainsOf(address: string): string[] {
  const labels = withoutRootDot(URL.parse(address)?.hostname ?? "").split(".");
  return labels.map((_, index) => labels.slice(index).join("."));
}

/** Every name under which an account can be blocked. */
export function namesOf(actor: string, handle?: string): string[] {
  const normal = handle && normalHandle(handle);
  const byHandle = normal ? [normal, ...domainsOf(`https://${normal.split("@")[2]}`)] : [];
  return [actor, ...domainsOf(actor), ...byHandle];
}

/**
 * The handle under an account's true host. A name ends before the first character that no server allows in one,
 * or `ada@social.example` and a long blank could pass for a whole handle.
 */
export function handleAt(actor: string, username: string): string {
  const name = /^(?:(?!\p{DI})[\p{L}\p{M}\p{N}_.~+-]){1,100}/u.exec(username)?.[0];
  return name ? `@${name}@${new URL(actor).host}` : actor;
}
