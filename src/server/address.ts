import { isIPv6 } from "node:net";
import { UserError } from "../common/errors.ts";
import { DEFAULT_PORT } from "../config/schema.ts";

export type Address = { host: string; port: number };

/** Flags win over the environment. By default only this machine can connect. */
export function chooseAddress(flags: Partial<Address>, env: NodeJS.ProcessEnv): Address {
  return { host: flags.host || env.HOST || "127.0.0.1", port: flags.port ?? portFrom(env.PORT) };
}

function portFrom(value: string | undefined): number {
  if (!value) return DEFAULT_PORT;
  if (/^\d+$/.test(value) && Number(value) <= 65535) return Number(value);
  throw new UserError(`PORT is "${value}", which is not a port`, "set it to 0 to 65535, or give --port");
}

export function originAt({ host, port }: Address): string {
  return `http://${isIPv6(host) ? `[${host}]` : host}:${port}`;
}
