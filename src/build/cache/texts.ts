// The long texts of cached documents, such as their HTML. Each build appends to a file of its own, and reads only what it needs.
import { randomUUID } from "node:crypto";
import { closeSync, mkdirSync, openSync, readdirSync, readSync, rmSync, statSync, writeSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import { Stale } from "./stale.ts";

const MAX_FILES = 32;

export type Place = [file: string, start: number, length: number, checksum: number];

/** Where a text is stored, or the text itself if it is kept in memory or could not be written. */
export type Text = Place | string;

export type Texts = {
  /** Throws `Stale` if the file is damaged. */
  read(text: Text): string;
  add(text: string): Text;
  /** Whether to compact: the files are too many, or more than half of their bytes are unused. */
  isWasteful(places: readonly Place[]): boolean;
  keepOnly(places: readonly Place[]): void;
};

export function openTexts(folder: string): Texts {
  const own = randomUUID().slice(0, 8);
  const descriptors = new Map<string, number>();
  let end = 0;
  // One buffer for all: fresh memory costs more than the reading does.
  let buffer = Buffer.allocUnsafe(1 << 20);

  function descriptorOf(file: string): number {
    if (file === own && !descriptors.has(own)) mkdirSync(folder, { recursive: true });
    const descriptor = descriptors.get(file) ?? openSync(join(folder, file), file === own ? "wx+" : "r");
    descriptors.set(file, descriptor);
    return descriptor;
  }

  function room(length: number): Buffer {
    if (buffer.length < length) buffer = Buffer.allocUnsafe(length);
    return buffer.subarray(0, length);
  }

  const filesOf = (places: readonly Place[]): Set<string> => new Set(places.map(([file]) => file));

  return {
    read(text) {
      if (typeof text === "string") return text;
      const [file, start, length, checksum] = text;
      const bytes = room(length);
      try {
        if (readSync(descriptorOf(file), bytes, 0, length, start) === length && crc32(bytes) === checksum)
          return bytes.toString();
      } catch {
        // A missing file is as bad as a damaged one.
      }
      throw new Stale("the cache");
    },
    add(text) {
      if (text === "") return text;
      const space = room(text.length * 3);
      const bytes = space.subarray(0, space.write(text));
      try {
        if (writeSync(descriptorOf(own), bytes, 0, bytes.length, end) < bytes.length) return text;
      } catch {
        return text;
      }
      end += bytes.length;
      return [own, end - bytes.length, bytes.length, crc32(bytes)];
    },
    isWasteful(places) {
      const files = [...filesOf(places)];
      const size = files.reduce(
        (sum, file) => sum + (statSync(join(folder, file), { throwIfNoEntry: false })?.size ?? 0),
        0,
      );
      return files.length > MAX_FILES || size > 2 * places.reduce((sum, [, , length]) => sum + length, 0);
    },
    keepOnly(places) {
      const files = filesOf(places);
      try {
        for (const file of readdirSync(folder).filter((name) => !files.has(name))) {
          if (descriptors.has(file)) closeSync(descriptorOf(file));
          descriptors.delete(file);
          rmSync(join(folder, file), { recursive: true });
        }
      } catch {
        // A cache that cannot be tidied costs space, and nothing else.
      }
    },
  };
}
