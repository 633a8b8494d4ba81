// What the preview server and its builder process say to each other.
import type { Dependency } from "../build/watch/dependencies.ts";
import type { Diagnostic } from "../common/diagnostic.ts";

export type BuildResult = {
  /** Missing when no site could be made at all, as with a broken config. */
  site?: { basePath: string; documents: number };
  diagnostics: Diagnostic[];
  /** The fault may go with no file saved, as when a disk is mounted again. */
  mayPass?: boolean;
};

export type FoundFile = {
  name: string;
  file: { data: string | Uint8Array } | { copyOf: string };
  isPost: boolean;
};

export type Calls = {
  build(): Promise<BuildResult>;
  /** The first of these files that the site has. */
  find(names: string[]): Promise<FoundFile | undefined>;
  /** A page that shows how the post in this file of the site looks in Mastodon. */
  mastodon(name: string): Promise<string | undefined>;
};

export type Call = { id: number; method: keyof Calls; args: unknown[] };

export type BuilderMessage = { id: number; result?: unknown; error?: string } | Dependency;
