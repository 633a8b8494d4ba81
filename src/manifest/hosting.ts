import { type Config, originOf } from "../config/schema.ts";

/** Whether the pages are on one host and the server on another. */
export function isSplit(config: Config): boolean {
  return originOf(config) !== new URL(config.url).origin;
}
