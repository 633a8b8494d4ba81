import { isUtf8 } from "node:buffer";

export type Decoded = {
  /** With LF line ends and no byte-order mark. */
  text: string;
  /** True when the bytes were not Unicode, so that Windows-1252 was a guess. */
  guessed: boolean;
};

function utf16Of(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  // With no mark, the zero half of an opening ASCII character gives it away.
  if (first && second === 0) return "utf-16le";
  if (first === 0 && second) return "utf-16be";
  return undefined;
}

/** Windows-1252, but for what is valid UTF-8: one byte pasted from an old file must not garble the rest. */
function decodeMixed(bytes: Uint8Array): string {
  const legacy = new TextDecoder("windows-1252");
  return Buffer.from(bytes)
    .toString("latin1")
    .replace(
      /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g,
      (run) => {
        const piece = Buffer.from(run, "latin1");
        return run.length > 1 ? piece.toString() : legacy.decode(piece);
      },
    );
}

/** Reads text however an editor saved it. */
export function decodeText(bytes: Uint8Array): Decoded {
  const utf16 = utf16Of(bytes);
  const guessed = !utf16 && !isUtf8(bytes);
  const text = utf16
    ? new TextDecoder(utf16).decode(bytes)
    : guessed
      ? decodeMixed(bytes)
      : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();
  return {
    text: text
      .replace(/^\ufeff+/, "")
      .replace(/\r+\n?/g, (ends) => (ends.endsWith("\n") ? "\n" : "\n".repeat(ends.length))),
    guessed,
  };
}
