// EXIF is a TIFF file inside another file: directories of 12-byte entries, one of which points to the GPS's.
const ENTRY = 12;
const GPS_DIRECTORY = 0x8825;
const BYTES_OF_TYPE = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];
const MAX_VALUE_BYTES = 1024;
const MAX_DIRECTORIES = 1024;

function eraseFromTiff(tiff: Buffer): boolean {
  const isLittle = tiff[0] === 0x49;
  const read = (at: number, size: 2 | 4): number => {
    if (at + size > tiff.length) return 0;
    return isLittle ? tiff.readUIntLE(at, size) : tiff.readUIntBE(at, size);
  };
  const erase = (at: number, size: number): void => void tiff.subarray(at, at + size).fill(0);
  const entriesOf = (directory: number): number[] => {
    const count = Math.min(read(directory, 2), Math.floor((tiff.length - directory - 2) / ENTRY));
    return Array.from({ length: directory < 8 ? 0 : count }, (_, index) => directory + 2 + index * ENTRY);
  };
  const isGpsPointer = (entry: number): boolean =>
    read(entry, 2) === GPS_DIRECTORY && [4, 13].includes(read(entry + 2, 2)) && read(entry + 4, 4) === 1;

  function eraseDirectory(directory: number): void {
    // GPS tags have small numbers: any other entry means that the pointer is damaged, and leads to pixels.
    for (const entry of entriesOf(directory)) {
      if (read(entry, 2) > 0xff) return;
      const size = (BYTES_OF_TYPE[read(entry + 2, 2)] ?? 0) * read(entry + 4, 4);
      if (size > 4 && size <= MAX_VALUE_BYTES && read(entry + 8, 4) >= 8) erase(read(entry + 8, 4), size);
      erase(entry, ENTRY);
      erase(directory, 2);
    }
  }

  let erased = false;
  let directory = read(4, 4);
  for (let seen = 0; directory >= 8 && seen < MAX_DIRECTORIES; seen++) {
    const entries = entriesOf(directory);
    const end = directory + 2 + entries.length * ENTRY;
    const next = read(end, 4);
    const pointer = entries.find(isGpsPointer);
    if (pointer) {
      eraseDirectory(read(pointer + 8, 4));
      tiff.copyWithin(pointer, pointer + ENTRY, end + 4);
      erase(end + 4 - ENTRY, ENTRY);
      tiff[isLittle ? "writeUInt16LE" : "writeUInt16BE"](entries.length - 1, directory);
      erased = true;
    }
    directory = next;
  }
  return erased;
}

/**
 * Erases the GPS directory of every EXIF block, in place. Nothing else moves, so this serves any container
 * that stores EXIF uncompressed, and reaches the previews that cameras put inside a photograph.
 */
export function eraseExifLocation(bytes: Buffer): boolean {
  let erased = false;
  for (const header of ["II*\0", "MM\0*"]) {
    for (let at = bytes.indexOf(header); at >= 0; at = bytes.indexOf(header, at + 4)) {
      const isJpegSegment = at >= 10 && bytes.readUInt16BE(at - 10) === 0xffe1;
      const end = isJpegSegment ? at - 8 + bytes.readUInt16BE(at - 8) : bytes.length;
      if (eraseFromTiff(bytes.subarray(at, end))) erased = true;
    }
  }
  return erased;
}
