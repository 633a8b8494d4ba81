// Importing this ends the process as soon as it tries to resolve or contact anything but loopback.
// Tests can then use made-up public names, and a fetch that should never happen cannot go unnoticed.
import dns from "node:dns";
import { syncBuiltinESMExports } from "node:module";
import { Socket } from "node:net";

const LOOPBACK = new Set([undefined, "localhost", "127.0.0.1", "::1"]);

function guard(owner, method, hostOf) {
  const original = owner[method];
  owner[method] = function (...args) {
    const host = hostOf(args.flat());
    if (!LOOPBACK.has(host)) {
      console.trace(`tests must stay on loopback, but this process reached for ${host}`);
      process.exit(70);
    }
    return original.apply(this, args);
  };
}

for (const resolver of [dns, dns.promises]) {
  for (const method of ["lookup", "resolve", "resolve4", "resolve6"])
    guard(resolver, method, ([host]) => host);
}
guard(Socket.prototype, "connect", ([options, host]) => {
  if (typeof options === "object") return options.host;
  return typeof host === "string" ? host : undefined;
});
syncBuiltinESMExports();
