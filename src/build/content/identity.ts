import * as v from "valibot";
import { decodeText } from "../../common/decode.ts";
import { type Diagnostic, FILE_START, reporterFor } from "../../common/diagnostic.ts";
import { messageOf } from "../../common/errors.ts";
import { sha256 } from "../../common/hash.ts";
import { pathProblem } from "../../common/paths.ts";
import type { Conversation } from "../../manifest/conversation.ts";
import { firstObjectPath, unusedSeed } from "../../manifest/ids.ts";
import { type Clue, headingOf, type Marks, pairUp, passagesOf, snapshotMarks } from "../../manifest/match.ts";
import { recoverySchema, type Snapshot, type SnapshotPost, snapshotSchema } from "../../manifest/snapshot.ts";
import { bareName } from "../../manifest/withheld.ts";
import type { Sources } from "../cache/sources.ts";
import { type Document, fileOf } from "./document.ts";

/** The names that a post keeps for life. */
export type Identity = {
  objectPath: string;
  feedId: string;
  formerPaths: string[];
  conversation?: Conversation;
};

export function readSnapshot(
  file: string,
  sources: Sources,
  diagnostics: Diagnostic[],
): Snapshot | undefined {
  if (!sources.exists(file)) return undefined;
  try {
    return v.parse(snapshotSchema, JSON.parse(decodeText(sources.read(file)).text));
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

/** What a server in this folder knows of the posts. It is not needed, so one that cannot be read is none. */
function readRecovery(file: string, sources: Sources): SnapshotPost[] {
  try {
    return v.parse(recoverySchema, JSON.parse(sources.read(file).toString())).posts;
  } catch {
    return [];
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

/** A document with the title that rendering has given it. */
type Titled = { document: Document; title: string };

function marksOf({ document, title }: Titled): Marks {
  const { key, source, path, aliases } = document;
  const date = document.date ? Date.parse(document.date) : null;
  return {
    key,
    source,
    path,
    date,
    paths: [path, ...aliases],
    heading: headingOf(title, date),
    isVague: !title || !date,
    // Lazy, since it has to read the file and few posts come to the last clue.
    get passages(): string[] {
      return passagesOf(document.body);
    },
  };
}

/** A snapshot of the first release has no headings, so a file that has only moved is found by its name. */
const BY_NAME: Clue = ({ key }) => [bareName(key)];

/** A post that was renamed since the last pull is found as the server will find it. */
function findInSnapshot(posts: readonly Titled[], known: readonly SnapshotPost[]): Map<Titled, SnapshotPost> {
  if (known.length === 0) return new Map();
  const unpaired = new Map(posts.map((post) => [post, marksOf(post)]));
  const entries = snapshotMarks(known);
  const { pairs } = pairUp(unpaired, entries);
  const headless = new Map([...entries].filter(([{ heading, paths }]) => !heading && paths.length > 0));
  const moved = new Map([...unpaired].filter(([{ document }]) => document.kind === "post"));
  return new Map([...pairs, ...pairUp(moved, headless, [BY_NAME]).pairs]);
}

/** Names each document. The snapshot knows better than the key after a rename. */
export function identify<Post extends Titled>(
  posts: readonly Post[],
  snapshot: Snapshot | undefined,
  recoveryFile: string,
  sources: Sources,
): (Post & { identity: Identity })[] {
  const found = findInSnapshot(posts, snapshot?.posts ?? []);
  // Feed readers would show a renamed post again, so its feed id does not wait for a pull.
  const taken = new Set([...found.values()].map(({ firstKey }) => firstKey));
  const unknown = posts.filter((one) => !found.has(one) && one.document.kind === "post");
  const recorded =
    unknown.length > 0
      ? readRecovery(recoveryFile, sources).filter(({ firstKey }) => !taken.has(firstKey))
      : [];
  const foundLocally = findInSnapshot(unknown, recorded);
  for (const { firstKey } of foundLocally.values()) taken.add(firstKey);
  return posts.map((one) => {
    const { key, meta, path } = one.document;
    const post = found.get(one);
    const ids = post ?? foundLocally.get(one);
    // A new file can have the name that a renamed post began with.
    const firstKey = ids?.firstKey ?? unusedSeed(key, (seed) => taken.has(seed));
    const identity = {
      objectPath: ids?.objectPath ?? firstObjectPath(firstKey),
      conversation: post?.conversation,
      feedId: meta.feedId ?? feedIdOf(firstKey),
      formerPaths: post?.paths.filter((former) => former !== path && !pathProblem(former)) ?? [],
    };
    return { ...one, identity };
  });
}
