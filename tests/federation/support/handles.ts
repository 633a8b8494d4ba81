import { scriptedServer } from "./stored.ts";

/** A host that gives the peer's accounts their handles, as a domain in front of a Mastodon server does. */
export async function handleHost(t) {
  const accounts = new Map();
  const server = await scriptedServer(t, ({ path, headers }) => {
    if (host.down) return [503];
    // As GoToSocial does.
    if (!headers.accept.includes("application/jrd+json")) return [406];
    const subject = new URL(path, server.origin).searchParams.get("resource");
    if (!accounts.has(subject)) return [404];
    const links = [{ rel: "self", type: "application/activity+json", href: accounts.get(subject) }];
    return [200, { "content-type": "application/jrd+json" }, JSON.stringify({ subject, links })];
  });
  const host = {
    down: false,
    requests: server.requests,
    /** Gives the handle. Without an actor, nobody has it. */
    name(name, actor, hostname = "127.0.0.1") {
      const handle = `${name}@${hostname}:${new URL(server.origin).port}`;
      if (actor) accounts.set(`acct:${handle}`, actor.id);
      return `@${handle}`;
    },
  };
  return host;
}
