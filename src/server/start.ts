import type { Folders } from "../config/folders.ts";
import type { Config } from "../config/schema.ts";
import { openAccount } from "../federation/account.ts";
import type { Role } from "../federation/role.ts";
import { type Address, originAt } from "./address.ts";
import { createApp } from "./app.ts";
import { createHealthApp } from "./health.ts";
import { keepHeapSmall } from "./heap.ts";
import { type Fetch, listen } from "./listen.ts";
import { basePathOf } from "./static/paths.ts";

export type ServerOptions = {
  config: Config;
  folders: Folders;
  address: Address;
  watch: boolean;
  role?: Role;
};

export type RunningServer = {
  /** The home page at the address that is listened on. */
  url: string;
  port: number;
  close(): Promise<void>;
};

export async function startServer({
  config,
  folders,
  address,
  watch,
  role,
}: ServerOptions): Promise<RunningServer> {
  const basePath = basePathOf(config.url);
  const app = Promise.withResolvers<Fetch>();
  // The port comes first: a second `serve` started by mistake then ends before it touches anything.
  const listener = await listen(async (request) => (await app.promise)(request), address);
  const parts = new AsyncDisposableStack();

  async function close(): Promise<void> {
    // Requests under way still need the account.
    await listener.close();
    await parts.disposeAsync();
  }

  try {
    const account = parts.adopt(await openAccount({ config, folders }), (opened) => opened.close());
    const site = { folder: folders.dist, basePath };
    app.resolve(role === "worker" ? createHealthApp(account.services).fetch : await createApp(account, site));
    if (watch) {
      const { watchAndBuild } = await import("../build/watch.ts");
      // First, so that the first build has the replies. Later pulls are noticed like any change.
      await account.keepPulling();
      parts.adopt(await watchAndBuild(folders), (builder) => builder.close());
    }
    keepHeapSmall();
    // Only now, so that a stale dist/ is not published ahead of the first build.
    account.start(role);
  } catch (error) {
    await close();
    throw error;
  }
  return { url: originAt(listener.address) + basePath, port: listener.address.port, close };
}
