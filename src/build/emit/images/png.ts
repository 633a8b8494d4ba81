import { crc32 } from "node:zlib";

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");

export type Chunk = { type: string; data: Buffer };

/** `rest` is whatever follows the last whole chunk. */
export type Png = { chunks: Chunk[]; rest: Buffer };

export const isPng = (bytes: Buffer): boolean => SIGNATURE.equals(bytes.subarray(0, SIGNATURE.length));

/** The chunks share their memory with `bytes`. */
export function splitPng(bytes: Buffer): Png {
  const chunks: Chunk[] = [];
  let start = SIGNATURE.length;
  while (start + 12 <= bytes.length && chunks.at(-1)?.type !== "IEND") {
    const end = start + 8 + bytes.readUInt32BE(start);
    if (end + 4 > bytes.length) break;
    chunks.push({
      type: bytes.toString("latin1", start + 4, start + 8),
      data: bytes.subarray(start + 8, end),
    });
    start = end + 4;
  }
  return { chunks, rest: bytes.subarray(start) };
}

export function joinPng({ chunks, rest }: Png): Buffer {
  const framed = chunks.map(({ type, data }) => {
    const frame = Buffer.alloc(data.length + 12);
    frame.writeUInt32BE(data.length);
    frame.write(type, 4, "latin1");
    data.copy(frame, 8);
    frame.writeUInt32BE(crc32(frame.subarray(4, -4)), frame.length - 4);
    return frame;
  });
  return Buffer.concat([SIGNATURE, ...framed, rest]);
}
