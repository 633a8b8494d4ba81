import type { Config } from "../../config/schema.ts";
import type { Output } from "../output/output.ts";

/** Adds what a static host needs in order to stand in for our server. */
export function addHostFiles(_config: Config, _redirects: Record<string, string>, _output: Output): void {}
