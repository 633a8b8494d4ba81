import { messageOf } from "../../common/errors.ts";
import { RefusedError } from "../../common/http/guard.ts";
import { downloadEach, MEGABYTE, PARALLEL_DOWNLOADS, TooLargeError } from "../../common/http/limits.ts";
import { log } from "../logging.ts";
import type { Download } from "../network/transport.ts";
import type { DuePicture, PictureCopy } from "../store/media.ts";
import type { Store } from "../store/store.ts";
import { DAY, HOUR, MINUTE, SECOND } from "../time.ts";
import { encodePicture } from "./encode.ts";

const MAX_BYTES = { avatar: 8 * MEGABYTE, emoji: 2 * MEGABYTE, attachment: 16 * MEGABYTE };
const TIMEOUT = 20 * SECOND;
const ACCEPT = "image/webp, image/png, image/jpeg, image/gif, image/avif";

/** After the last, the picture is left. A 404 is retried too: an upload can trail its post. */
const RETRY_DELAYS = [MINUTE, HOUR, DAY];

type Failure = { reason: string; final: boolean };

async function copyOf(
  { url, kind }: DuePicture,
  download: Download,
  signal?: AbortSignal,
): Promise<PictureCopy | Failure> {
  if (!URL.canParse(url)) return { reason: "it is not an address", final: true };
  try {
    const limits = { maxBytes: MAX_BYTES[kind], timeout: TIMEOUT, signal };
    const { status, body } = await download(new URL(url), { accept: ACCEPT, ...limits });
    if (status !== 200) return { reason: `HTTP ${status}`, final: status === 410 };
    return await encodePicture(body, kind).catch((error) => ({ reason: messageOf(error), final: true }));
  } catch (error) {
    return {
      reason: messageOf(error),
      final: error instanceof RefusedError || error instanceof TooLargeError,
    };
  }
}

/** Makes our copies of the pictures that are due at `now`. */
export async function fetchPictures(
  { media }: Store,
  download: Download,
  now: number,
  signal?: AbortSignal,
): Promise<void> {
  async function fetchOne(picture: DuePicture): Promise<void> {
    const retryDelay = RETRY_DELAYS[picture.attempts];
    // Counted beforehand, so that a file that brings the process down is not tried at every start.
    if (!(await media.attempt(picture, retryDelay === undefined ? null : now + retryDelay))) return;
    const result = await copyOf(picture, download, signal);
    if ("file" in result) return media.keep(picture, result);
    if (!result.final && retryDelay !== undefined) return;
    await media.giveUp(picture);
    // Only the host: the address of an attachment may be private.
    const host = URL.parse(picture.url)?.host;
    log.info("Left out an {kind} from {host}: {reason}", { kind: picture.kind, host, reason: result.reason });
  }

  while (!signal?.aborted) {
    const due = await media.due(now, 4 * PARALLEL_DOWNLOADS);
    if (due.length === 0) return;
    await downloadEach(due, async (picture) => (signal?.aborted ? undefined : fetchOne(picture)));
  }
}
