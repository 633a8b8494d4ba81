import { createHash } from "node:crypto";
import * as v from "valibot";
import { UserError } from "../../common/errors.ts";
import type { Cell, Contents, Part } from "../store/backup/tables.ts";

const FORMAT = "postrider-backup";
const VERSION = 1;

/** Far above the largest row, which is a picture or a reply. */
const MAX_LINE_LENGTH = 64 * 2 ** 20;
const MAX_HEADER_LENGTH = 4096;

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(1));
const markSchema = v.object({ format: v.literal(FORMAT), version: count });
const headerSchema = v.object({ schema: count, madeAt: v.pipe(v.string(), v.isoTimestamp()) });
const bytes = v.pipe(
  v.object({ base64: v.string() }),
  v.transform(({ base64 }): Uint8Array => Buffer.from(base64, "base64")),
);
const lineSchema = v.union([
  v.array(v.union([v.string(), v.number(), v.null(), bytes])),
  v.object({ table: v.string(), columns: v.array(v.string()) }),
  v.object({ sha256: v.string() }),
]);

const encodeCell = (cell: Cell): unknown =>
  cell instanceof Uint8Array ? { base64: Buffer.from(cell).toString("base64") } : cell;

/** Lines of JSON: a header, each table's name followed by its rows, and a checksum of all those lines. */
export async function* encodeBackup({ schema, madeAt, parts }: Contents): AsyncGenerator<string> {
  const checksum = createHash("sha256");
  const line = (value: unknown): string => {
    const text = `${JSON.stringify(value)}\n`;
    checksum.update(text);
    return text;
  };
  yield line({ format: FORMAT, version: VERSION, schema, madeAt: new Date(madeAt).toISOString() });
  for await (const part of parts) yield line(Array.isArray(part) ? part.map(encodeCell) : part);
  yield `${JSON.stringify({ sha256: checksum.digest("hex") })}\n`;
}

/** Not `readline`, which also breaks at U+2028 and has no limit. A line past the limit is cut, and so invalid. */
async function* linesOf(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<string> {
  const decoder = new TextDecoder();
  let limit = MAX_HEADER_LENGTH;
  let rest = "";
  for await (const chunk of chunks) {
    const [first = "", ...others] = decoder.decode(chunk, { stream: true }).split("\n");
    rest += first;
    for (const next of others) {
      yield rest.trimEnd();
      rest = next;
      limit = MAX_LINE_LENGTH;
    }
    if (rest.length > limit) break;
  }
  yield rest.trimEnd();
}

function parsed<Output>(schema: v.GenericSchema<unknown, Output>, line: string): Output | undefined {
  try {
    return v.parse(schema, JSON.parse(line));
  } catch {
    return undefined;
  }
}

/** The parts are sound only if reading them ends without an error. `name` is for messages. */
export async function decodeBackup(chunks: AsyncIterable<Uint8Array>, name: string): Promise<Contents> {
  const damaged = (how: string): UserError =>
    new UserError(`${name} ${how}`, "copy it again, or use another backup; nothing was changed");
  const lines = linesOf(chunks);
  const first: string = (await lines.next()).value ?? "";
  const mark = parsed(markSchema, first);
  if (!mark) {
    throw new UserError(
      `${name} is not a Postrider backup`,
      "give a file that `postrider backup` wrote, unpacked if it was compressed; nothing was changed",
    );
  }
  if (mark.version > VERSION) {
    throw new UserError(
      `${name} has backup format ${mark.version}, and this Postrider knows only up to ${VERSION}`,
      "upgrade Postrider; nothing was changed",
    );
  }
  const header = parsed(headerSchema, first);
  if (!header) throw damaged("is damaged at line 1");

  async function* parts(): AsyncGenerator<Part> {
    const checksum = createHash("sha256").update(`${first}\n`);
    let number = 1;
    let hasEnded = false;
    for await (const line of lines) {
      number++;
      if (line === "") continue;
      const part = hasEnded ? undefined : parsed(lineSchema, line);
      if (!part) throw damaged(`is damaged or cut short at line ${number}`);
      if ("sha256" in part) {
        if (part.sha256 !== checksum.digest("hex")) throw damaged("is damaged: its checksum does not match");
        hasEnded = true;
      } else {
        checksum.update(`${line}\n`);
        yield part;
      }
    }
    if (!hasEnded) throw damaged("is cut short: its last line, the checksum, is missing");
  }
  return { schema: header.schema, madeAt: Date.parse(header.madeAt), parts: parts() };
}
