import { printable } from "../common/terminal.ts";
import { foldersOf } from "../config/folders.ts";
import { loadConfig } from "../config/load.ts";
import { handleOf } from "../config/schema.ts";
import { configureLogging } from "../federation/logging.ts";
import { type Address, chooseAddress } from "../server/address.ts";
import { hintsFor } from "../server/hints.ts";
import { startServer } from "../server/start.ts";

type Options = Partial<Address> & { root: string; watch?: boolean };

export async function run(options: Options): Promise<void> {
  const address = chooseAddress(options, process.env);
  const folders = foldersOf(options.root);
  const config = await loadConfig(folders.root);
  await configureLogging();

  const stopRequested = nextStopSignal();
  const server = await startServer({ config, folders, address, watch: options.watch ?? false });
  for (const { cause, fix } of hintsFor(config, folders, server.port)) {
    console.error(`warning: ${printable(cause)}\n  fix: ${printable(fix)}`);
  }
  console.log(`Serving ${server.url} as @${handleOf(config)}`);

  await stopRequested;
  await server.close();
}

/** Keeps listening after the first: npm passes on a Ctrl-C that the terminal has already sent us. */
function nextStopSignal(): Promise<unknown> {
  return new Promise((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve));
}
