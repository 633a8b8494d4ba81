import type { Identity } from "../identity.ts";
import type { Client } from "../network/client.ts";
import type { Store } from "../store/store.ts";

/** What the inbox's handlers work with. */
export type Services = { identity: Identity; store: Store; client: Client; onQueued(): void };
