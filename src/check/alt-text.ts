import type { Source } from "../build/markdown/written.ts";
import type { Reporter } from "../common/diagnostic.ts";
import { shorten } from "../common/text.ts";

const MEDIA = /\.(mp4|webm|mov|ogv|mp3|ogg|oga|opus|wav|m4a|flac)([?#]|$)/i;

/** Reports images that some could not see at all. */
export function checkAltText({ images, at }: Source, report: Reporter): void {
  for (const { offset, url, hasAlt } of images) {
    if (hasAlt || MEDIA.test(url)) continue;
    report.warning(
      at(offset),
      `the image "${shorten(url, 80)}" has no alt text`,
      'describe it, as in ![a red kite](kite.jpg); for mere decoration write <img src="…" alt="">',
    );
  }
}
