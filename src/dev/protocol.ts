// What the preview server and its builder process say to each other.
import type { Diagnostic } from "../common/diagnostic.ts";

export type BuildResult = {
  /** Missing when no site could be made at all, as with a broken config. */
  site?: { basePath: string; documents: number };
  diagnostics: Diagnostic[];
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

/** A file that the build used. A change to `code` takes a new process, since Node cannot unload a module. */
export type Dependency = { file: string; kind: "code" | "data" };

export type BuilderMessage = { id: number; result?: unknown; error?: string } | Dependency;
