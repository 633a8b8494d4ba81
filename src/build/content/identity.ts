import { existsSync, readFileSync } from "node:fs";
import * as v from "valibot";
import { decodeText } from "../../common/decode.ts";
import { type Diagnostic, FILE_START, reporterFor } from "../../common/diagnostic.ts";
import { messageOf } from "../../common/errors.ts";
import { sha256 } from "../../common/hash.ts";
import type { Conversation } from "../../manifest/conversation.ts";
import { firstObjectPath } from "../../manifest/ids.ts";
import { type Snapshot, snapshotSchema } from "../../manifest/snapshot.ts";
import { pathProblem } from "../paths.ts";
import { type Document, fileOf } from "./document.ts";

/** The names that a post keeps for life. */
export type Identity = {
  objectPath: string;
  feedId: string;
  formerPaths: string[];
  conversation?: Conversation;
};

export function readSnapshot(file: string, diagnostics: Diagnostic[]): Snapshot | undefined {
  if (!existsSync(file)) return undefined;
  try {
    return v.parse(snapshotSchema, JSON.parse(decodeText(readFileSync(file)).text));
  } catch (error) {
    // An error, since building without it would change the ids of renamed posts unnoticed.
    reporterFor("data/snapshot.json", diagnostics).error(
      FILE_START,
      `the snapshot cannot be read: ${messageOf(error)}`,
      "run `postrider pull` for a new one, or delete it",
    );
    return undefined;
  }
}

export function reportSharedKeys(documents: readonly Document[], diagnostics: Diagnostic[]): void {
  const owners = new Map<string, Document>();
  for (const document of documents) {
    const other = owners.get(document.key);
    if (!other) owners.set(document.key, document);
    else {
      reporterFor(fileOf(document.source), diagnostics).error(
        document.positions.id ?? FILE_START,
        `the id "${document.key}" also belongs to ${fileOf(other.source)}`,
        "give the newer of the two another id",
      );
    }
  }
}

/** A version 8 UUID of the key alone, so that neither a new domain nor a new slug repeats a post in readers. */
function feedIdOf(key: string): string {
  return `urn:uuid:${sha256(key).replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, "$1-$2-8$3-8$4-$5")}`;
}

/** Gives a function that names each document. The snapshot knows better than the key after a rename. */
export function identifier(
  documents: readonly Document[],
  snapshot: Snapshot | undefined,
): (document: Document) => Identity {
  const keys = new Set(documents.map((document) => document.key));
  const known = snapshot?.posts ?? [];
  const byKey = new Map(known.map((post) => [post.key, post]));
  // A file renamed since the last pull is found by its URL, as the server will find it.
  const unclaimed = new Map(
    known
      .filter((post) => !keys.has(post.key))
      .flatMap((post) => post.paths.slice(-1).map((path) => [path, post] as const)),
  );
  return (document) => {
    const post =
      byKey.get(document.key) ??
      [document.path, ...document.aliases].map((path) => unclaimed.get(path)).find(Boolean);
    return {
      objectPath: post?.objectPath ?? firstObjectPath(document.key),
      conversation: post?.conversation,
      feedId: document.meta.feedId ?? feedIdOf(post?.firstKey ?? document.key),
      formerPaths: post?.paths.filter((path) => path !== document.path && !pathProblem(path)) ?? [],
    };
  };
}
