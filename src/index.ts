// Everything exported here is promised to users.
import type { UserConfig } from "./config/schema.ts";

export type { UserConfig };

/** Adds types to a config. A plain object works as well. */
export function defineConfig(config: UserConfig): UserConfig {
  return config;
}
