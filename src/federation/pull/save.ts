import { mkdir, readdir, readFile, rm } from "node:fs/promises";
import { join } from "node:path";
import * as v from "valibot";
import { decodeText } from "../../common/decode.ts";
import { UserError } from "../../common/errors.ts";
import { shortHash } from "../../common/hash.ts";
import { downloadEach } from "../../common/http/limits.ts";
import { writeWhole } from "../../common/write-whole.ts";
import type { Folders } from "../../config/folders.ts";
import { picturesOf, SILENCE } from "../../manifest/conversation.ts";
import { type PulledSnapshot, pulledSnapshotSchema, tellingPosts } from "../publishing/snapshot.ts";

/** A snapshot that has not been checked yet, and the way to its pictures. */
export type Offer = { snapshot: unknown; picture(file: string): Promise<Uint8Array | undefined> };

export type Saved = { posts: number; replies: number; pictures: number; changed: boolean };

export const KEPT = "the old snapshot was kept";

const PICTURE_NAME = /^[0-9a-f]{20}\.webp$/;

const isNamedFor = (file: string, bytes: Uint8Array | undefined): bytes is Uint8Array =>
  bytes !== undefined && file === `${shortHash(bytes)}.webp`;

/** One that cannot be read counts as none: a pull is how it is mended. */
export function savedSnapshot(file: string): Promise<PulledSnapshot | undefined> {
  return readFile(file)
    .then((bytes) => v.parse(pulledSnapshotSchema, JSON.parse(decodeText(bytes).text)))
    .catch(() => undefined);
}

function checked(offered: unknown, old: PulledSnapshot | undefined): PulledSnapshot {
  const result = v.safeParse(pulledSnapshotSchema, offered);
  if (!result.success) {
    throw new UserError(
      `the new snapshot is not valid at ${v.getDotPath(result.issues[0]) ?? "its start"}`,
      `run one version of Postrider here and on the server; ${KEPT}`,
    );
  }
  const snapshot = result.output;
  const isStranger = old?.database ? old.database !== snapshot.database : snapshot.posts.length === 0;
  if (old && isStranger && tellingPosts(old).length > 0) {
    throw new UserError(
      "data/snapshot.json came from another database, and its replies and ids would be lost",
      "if the server runs elsewhere, add --remote; if it lost data/, restore that; to start afresh, delete the snapshot",
    );
  }
  return snapshot;
}

/**
 * Pictures come first and go last, so that the snapshot on disk always has its own. With `onlyNews`, a
 * snapshot that differs only in its time is not written, since that would start a build.
 */
export async function saveSnapshot(folders: Folders, offer: Offer, onlyNews = false): Promise<Saved> {
  const old = await savedSnapshot(folders.snapshot);
  const snapshot = checked(offer.snapshot, old);
  const conversations = snapshot.posts.map(({ conversation }) => conversation ?? SILENCE);
  const pictures = new Set(conversations.flatMap(picturesOf).map(({ file }) => file));

  // The server may later keep its keys here.
  await mkdir(folders.data, { recursive: true, mode: 0o700 });
  if (pictures.size > 0) await mkdir(folders.media, { recursive: true });
  await downloadEach(pictures, async (file) => {
    const path = join(folders.media, file);
    if (isNamedFor(file, await readFile(path).catch(() => undefined))) return;
    const bytes = await offer.picture(file);
    if (!isNamedFor(file, bytes)) {
      throw new UserError(`the picture ${file} is missing or damaged`, `pull again; ${KEPT}`);
    }
    await writeWhole(path, bytes);
  });

  const gist = (one: PulledSnapshot): string => JSON.stringify(onlyNews ? one.posts : one);
  const changed = !old || gist(old) !== gist(snapshot);
  if (changed) await writeWhole(folders.snapshot, `${JSON.stringify(snapshot, null, 2)}\n`);

  for (const file of await readdir(folders.media).catch(() => [])) {
    if (PICTURE_NAME.test(file) && !pictures.has(file)) await rm(join(folders.media, file), { force: true });
  }
  const replies = conversations.reduce((sum, one) => sum + one.replies.length, 0);
  return { posts: snapshot.posts.length, replies, pictures: pictures.size, changed };
}
