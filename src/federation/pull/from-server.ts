import { messageOf, UserError } from "../../common/errors.ts";
import { MEGABYTE } from "../../common/http/limits.ts";
import type { Folders } from "../../config/folders.ts";
import { type Config, originOf } from "../../config/schema.ts";
import { MEDIA_PATH } from "../../manifest/conversation.ts";
import { createTransport } from "../network/transport.ts";
import { MINUTE } from "../time.ts";
import { PATHS } from "../vocabulary.ts";
import { KEPT, type Saved, saveSnapshot } from "./save.ts";

const SNAPSHOT = { accept: "application/json", maxBytes: 256 * MEGABYTE, timeout: 2 * MINUTE };
const PICTURE = { accept: "image/webp", maxBytes: 2 * MEGABYTE, timeout: MINUTE / 2 };

export async function pullFromServer(config: Config, folders: Folders): Promise<Saved> {
  const { download, close } = createTransport(config);

  async function read<Result>(
    path: string,
    limits: typeof SNAPSHOT,
    parse: (body: Buffer) => Result,
  ): Promise<Result> {
    const url = new URL(path, originOf(config));
    try {
      const { status, body } = await download(url, limits);
      if (status !== 200) throw new Error(`it answers ${status}`);
      return parse(body);
    } catch (error) {
      const why = error instanceof SyntaxError ? "the answer is not whole JSON" : messageOf(error);
      throw new UserError(
        `cannot pull ${url}: ${why}`,
        `check that \`postrider serve\` answers at that address; ${KEPT}`,
      );
    }
  }

  try {
    return await saveSnapshot(folders, {
      snapshot: await read(PATHS.snapshot, SNAPSHOT, (body) => JSON.parse(body.toString())),
      picture: (file) => read(MEDIA_PATH + file, PICTURE, (body) => body),
    });
  } finally {
    close();
  }
}
