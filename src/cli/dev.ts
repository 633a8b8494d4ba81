import { foldersOf } from "../config/folders.ts";
import { startDev } from "../dev/start.ts";
import { type Address, chooseAddress } from "../server/address.ts";

export async function run(options: Partial<Address> & { root: string }): Promise<void> {
  // HOST is meant for the public server; drafts reach the network only by the flag.
  const address = chooseAddress(options, { PORT: process.env.PORT });
  const stopRequested = new Promise((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve));
  const dev = await startDev(foldersOf(options.root), address);
  await stopRequested;
  await dev.close();
}
