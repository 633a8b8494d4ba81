import type { Folders } from "../config/folders.ts";
import type { Config } from "../config/schema.ts";
import { type Account, openAccount } from "../federation/account.ts";
import { HEALTH_PATH } from "../federation/doctor/health-report.ts";
import { ServerElsewhere } from "../federation/guards/address.ts";
import type { Role } from "../federation/role.ts";
import { type Address, originAt } from "./address.ts";
import { createApp } from "./app.ts";
import { followConfig } from "./follow-config.ts";
import { createHealthApp } from "./health.ts";
import { keepHeapSmall } from "./heap.ts";
import { type Fetch, listen } from "./listen.ts";
import { createPagesOnlyApp } from "./pages-only.ts";
import { tryAgainSoon } from "./static/app.ts";
import { basePathOf } from "./static/paths.ts";

export type ServerOptions = {
  config: Config;
  /** The files that the config imports, and the time just before it was read. */
  configRead: { imports: readonly string[]; since: number };
  folders: Folders;
  address: Address;
  watch: boolean;
  newAccount: boolean;
  role?: Role;
};

export type RunningServer = {
  /** The home page at the address that is listened on. */
  url: string;
  port: number;
  /** False if the account is on another server, and only the pages are served here. */
  hasAccount: boolean;
  close(): Promise<void>;
};

/** An author who starts the blog on a laptop wants to see its pages, and no second account. */
async function openUnlessElsewhere(options: ServerOptions): Promise<Account | undefined> {
  try {
    return await openAccount(options);
  } catch (error) {
    if (error instanceof ServerElsewhere && !options.role) return undefined;
    throw error;
  }
}

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { config, folders, address, watch, role } = options;
  const basePath = basePathOf(config.url);
  const ready = Promise.withResolvers<Fetch>();
  // Opening the account asks the health route who is at its address, which may be this very server.
  let app: Fetch = async (request) =>
    new URL(request.url).pathname === HEALTH_PATH
      ? tryAgainSoon("The server is starting.")
      : (await ready.promise)(request);
  // The port comes first: a second `serve` started by mistake then ends before it touches anything.
  const listener = await listen((request) => app(request), address);
  const parts = new AsyncDisposableStack();

  async function close(): Promise<void> {
    // Requests under way still need the account.
    await listener.close();
    await parts.disposeAsync();
  }

  try {
    const account = parts.adopt(await openUnlessElsewhere(options), (opened) => opened?.close());
    const site = { folder: folders.dist, basePath };
    if (!account) app = createPagesOnlyApp(site).fetch;
    else
      app =
        role === "worker" ? createHealthApp(account.services).fetch : (await createApp(account, site)).fetch;
    ready.resolve(app);
    if (account)
      parts.adopt(followConfig(folders.root, options.configRead, account.reconfigure), (one) => one.close());
    if (watch) {
      const { watchAndBuild } = await import("../build/watch/rebuild.ts");
      // First, so that the first build has the replies. Later pulls are noticed like any change.
      await account?.keepPulling();
      parts.adopt(await watchAndBuild(folders), (builder) => builder.close());
    }
    keepHeapSmall();
    // Only now, so that a stale dist/ is not published ahead of the first build.
    account?.start(role);
    const url = originAt(listener.address) + basePath;
    return { url, port: listener.address.port, hasAccount: account !== undefined, close };
  } catch (error) {
    await close();
    throw error;
  }
}
