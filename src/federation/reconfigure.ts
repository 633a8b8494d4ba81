// A running server takes up what it can of a changed config, and asks for a restart for the rest.

import { isDeepStrictEqual } from "node:util";
import type { Config } from "../config/schema.ts";
import { log } from "./logging.ts";
import { raiseRevision } from "./store/settings.ts";
import type { Store } from "./store/store.ts";

/** The config without its code, which only a build runs. */
export type PlainConfig = Omit<Config, "markdown" | "code" | "theme">;

/** Routes, keys and the HTTP client are made from these at the start. */
const FIXED = ["username", "origin", "handleHost", "allowPrivateAddresses", "trustedProxies"] as const;

/** Changes `config` in place, since every part of the server reads that one object. */
export async function reconfigure(config: Config, written: PlainConfig, store: Store): Promise<void> {
  const restartFor = [
    ...(written.url === config.url ? [] : ["url"]),
    ...FIXED.filter((name) => !isDeepStrictEqual(written.federation[name], config.federation[name])).map(
      (name) => `federation.${name}`,
    ),
  ];
  const fixed = Object.fromEntries(FIXED.map((name) => [name, config.federation[name]]));
  const { markdown, code, theme, url } = config;
  for (const name of Object.keys(config)) Reflect.deleteProperty(config, name);
  Object.assign(config, written, {
    markdown,
    code,
    theme,
    url,
    federation: { ...written.federation, ...fixed },
  });

  await store.transaction(async ({ settings }) => {
    await settings.set("restartFor", restartFor);
    await raiseRevision(settings);
  });
  if (restartFor.length === 0) log.info("The changed config is in effect");
  else
    log.warn("Restart the server for the new {settings} to take effect", {
      settings: restartFor.join(" and "),
    });
}
