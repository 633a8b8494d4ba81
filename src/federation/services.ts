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

export type InboxServices = Services & {
  /** Whether the latest build has a post. Its page can be answered before the ledger has it. */
  isListed(objectPath: string): boolean;
  /** The object path of the post whose page is, or was, at a site path. */
  postAt(sitePath: string): string | undefined;
};
