import { rename, rm, writeFile } from "node:fs/promises";

/** A reader sees the old file or the new one, and never a part. */
export async function writeWhole(file: string, data: string | Uint8Array, mode?: number): Promise<void> {
  const draft = `${file}.${process.pid}`;
  try {
    await writeFile(draft, data, { flush: true, mode });
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
}
