import type { Identity } from "./identity.ts";
import type { Client } from "./network/client.ts";
import type { Refusal } from "./store/settings.ts";
import type { Store } from "./store/store.ts";

/** What the inbox's handlers work with. */
export type Services = {
  identity: Identity;
  store: Store;
  client: Client;
  onQueued(): void;
  /** A peer's signature has held, so requests to the account's address do arrive here. */
  onVerified(): void;
  onRefused(kind: Refusal["kind"], what: string): void;
};

/** A post of the latest build is served, and so can be answered, before the ledger has it. */
export type InboxServices = Services & { isListed(objectPath: string): boolean };
