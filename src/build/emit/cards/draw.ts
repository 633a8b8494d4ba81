import { constants, deflateSync } from "node:zlib";
import { oneLine, shorten } from "../../../common/text.ts";
import { joinPng } from "../images/png.ts";
import { loadSharp } from "../images/sharp.ts";
import { clip, fitTitle, LINE_HEIGHT } from "./fit.ts";
import type { Typeface } from "./typeface.ts";

export const CARD_SIZE = { width: 1200, height: 630 };

/** `day` stands in for a `date` whose script the font lacks, and `host` for such a `site`. */
export type CardText = Record<"title" | "site" | "host" | "date" | "day" | "authors", string>;

const MARGIN = 88;
const TITLE_BOX = { top: 150, width: CARD_SIZE.width - 2 * MARGIN, height: 330 };
const SMALL = 32;
const MAX_LENGTH = 240;

// A card is drawn in greys, which a palette then colours: from the accent through the paper to the ink.
// That is quicker to compress than colour, and a third of the size.
const GREYS = { accent: "#000", paper: "#808080", muted: "#d4d4d4", ink: "#fff" };
const COLOURS = { accent: [168, 62, 38], paper: [251, 249, 244], ink: [30, 28, 26] };
const PALETTE = Buffer.from(
  Array.from({ length: 256 }, (_, grey) => {
    const [colour, share] =
      grey < 128 ? [COLOURS.accent, (128 - grey) / 128] : [COLOURS.ink, (grey - 128) / 127];
    return COLOURS.paper.map((paper, channel) =>
      Math.round(paper + ((colour[channel] ?? 0) - paper) * share),
    );
  }).flat(),
);

/** Rows are mostly runs of one grey, so coding only runs is as small as a full search, and far quicker. */
function pngOf(greys: Buffer): Buffer {
  const { width, height } = CARD_SIZE;
  // 8 bits a pixel, indexed.
  const header = Buffer.of(0, 0, 0, 0, 0, 0, 0, 0, 8, 3, 0, 0, 0);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  // Each row begins with a 0, for no filter.
  const rows = Buffer.alloc((width + 1) * height);
  for (let y = 0; y < height; y++) greys.copy(rows, y * (width + 1) + 1, y * width, (y + 1) * width);
  const chunks = [
    { type: "IHDR", data: header },
    { type: "PLTE", data: PALETTE },
    { type: "IDAT", data: deflateSync(rows, { strategy: constants.Z_RLE }) },
    { type: "IEND", data: Buffer.alloc(0) },
  ];
  return joinPng({ chunks, rest: Buffer.alloc(0) });
}

/** Emoji that the font lacks are left out. Text with any other missing letter gives "". */
function settable(text: string, typeface: Typeface): string {
  const withoutEmoji = shorten(text.normalize("NFC"), MAX_LENGTH)
    .replace(/\p{Cc}/gu, " ")
    .replace(/[\p{Extended_Pictographic}\p{Regional_Indicator}\p{Emoji_Modifier}]|\u20e3/gu, (symbol) =>
      typeface.covers(symbol) ? symbol : "",
    );
  return typeface.covers(withoutEmoji) ? oneLine(withoutEmoji) : "";
}

/** What the card will say. With a title that cannot be set, the site's name takes its place. */
export function wordingOf(text: CardText, typeface: Typeface): Record<"top" | "title" | "bottom", string> {
  const first = (...choices: string[]): string =>
    choices.map((choice) => settable(choice, typeface)).find(Boolean) ?? "";
  const title = first(text.title, text.site, text.host);
  const top = first(...[text.site, text.host].filter((name) => first(name) !== title));
  const bottom = [first(text.date, text.day), first(text.authors)].filter(Boolean).join("  ·  ");
  return { top, title, bottom };
}

export async function drawCard(text: CardText, typeface: Typeface): Promise<Buffer> {
  const { top, title, bottom } = wordingOf(text, typeface);
  const { width, height } = CARD_SIZE;
  const small = (line: string, y: number): string =>
    typeface.draw(
      clip(line, TITLE_BOX.width, (part) => typeface.widthOf(part, SMALL)),
      SMALL,
      MARGIN,
      y,
    );
  const { size, lines } = fitTitle(title, TITLE_BOX, typeface);
  const step = size * LINE_HEIGHT;
  const baseline = TITLE_BOX.top + (TITLE_BOX.height - lines.length * step) / 2 + size * 0.94;
  const heading = lines.map((line, index) =>
    typeface.draw(line, size, MARGIN, Math.round(baseline + index * step)),
  );
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">
    <rect width="100%" height="100%" fill="${GREYS.paper}"/>
    <g fill="${GREYS.accent}"><rect width="100%" height="14"/>${small(top, 112)}</g>
    <g fill="${GREYS.ink}">${heading.join("")}</g>
    <g fill="${GREYS.muted}">${small(bottom, 550)}</g>
  </svg>`;
  const sharp = await loadSharp();
  return pngOf(await sharp(Buffer.from(svg)).extractChannel(0).raw().toBuffer());
}
