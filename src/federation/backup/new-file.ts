import { randomUUID } from "node:crypto";
import { createWriteStream } from "node:fs";
import { link, lstat, open, rename, rm } from "node:fs/promises";
import { dirname } from "node:path";
import { pipeline } from "node:stream/promises";
import { codeOf, messageOf, UserError } from "../../common/errors.ts";

async function refuseExisting(file: string): Promise<void> {
  if (await lstat(file).catch(() => undefined)) {
    throw new UserError(`${file} exists already`, "give a new file's name; a backup never replaces a file");
  }
}

/** A link fails where a rename would replace, but not every file system has links. */
async function putInPlace(draft: string, file: string): Promise<void> {
  try {
    await link(draft, file);
  } catch {
    await refuseExisting(file);
    await rename(draft, file);
  }
  // So that the name survives a power cut. Windows cannot do this for a folder.
  await using folder = await open(dirname(file)).catch(() => undefined);
  await folder?.sync().catch(() => undefined);
}

/** The file appears whole or not at all, and at no moment can anyone but its owner read it. */
export async function writeNewPrivateFile(file: string, text: AsyncIterable<string>): Promise<void> {
  await refuseExisting(file);
  const draft = `${file}.${randomUUID().slice(0, 8)}.part`;
  try {
    await pipeline(text, createWriteStream(draft, { flags: "wx", mode: 0o600, flush: true }));
    await putInPlace(draft, file);
  } catch (error) {
    if (!(error instanceof Error && "syscall" in error)) throw error;
    throw new UserError(
      `cannot write ${file}: ${codeOf(error) === "ENOENT" ? "its folder does not exist" : messageOf(error)}`,
      "check the folder, its permissions and the free space",
    );
  } finally {
    await rm(draft, { force: true }).catch(() => undefined);
  }
}
