import { UserError } from "../common/errors.ts";
import { foldersOf } from "../config/folders.ts";
import { loadConfig, recordImports } from "../config/load.ts";
import { handleOf, originOf } from "../config/schema.ts";
import { HEALTH_PATH } from "../federation/doctor/health-report.ts";
import { configureLogging, tell } from "../federation/logging.ts";
import type { Role } from "../federation/role.ts";
import { databaseUrl } from "../federation/store/store.ts";
import { type Address, chooseAddress } from "../server/address.ts";
import { hintsFor } from "../server/hints.ts";
import { startServer } from "../server/start.ts";

type Options = Partial<Address> & { root: string; watch?: boolean; newAccount?: boolean; role?: Role };

export async function run(options: Options): Promise<void> {
  const { role, watch = false, newAccount = false } = options;
  if (role && !databaseUrl()) {
    throw new UserError(
      "--role is for processes that share a PostgreSQL database",
      "set POSTRIDER_DATABASE_URL, or leave out --role",
    );
  }
  const address = chooseAddress(options, process.env);
  const folders = foldersOf(options.root);
  const configRead = { imports: recordImports(), since: Date.now() };
  const config = await loadConfig(folders.root);
  configureLogging();

  const stopRequested = nextStopSignal();
  const server = await startServer({ config, configRead, folders, address, watch, newAccount, role });
  // Processes with a role stand behind a proxy, each on a port of its own.
  for (const { cause, fix } of hintsFor(
    config,
    folders,
    role || !server.hasAccount ? undefined : server.port,
  ))
    tell(cause, fix);
  if (!server.hasAccount) {
    tell(
      `the account is on the server at ${originOf(config)}, so only the pages are served here`,
      "run `plan`, `status` and moderation on the server; `pull` brings its replies here",
    );
    tell(`Serving ${server.url} without the account`);
  } else
    tell(
      role === "worker"
        ? `Working for @${handleOf(config)}; health at ${new URL(HEALTH_PATH, server.url)}`
        : `Serving ${server.url} as @${handleOf(config)}`,
    );

  await stopRequested;
  await server.close();
}

/** Keeps listening after the first: npm passes on a Ctrl-C that the terminal has already sent us. */
function nextStopSignal(): Promise<unknown> {
  return new Promise((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve));
}
