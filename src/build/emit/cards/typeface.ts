import { readFileSync } from "node:fs";

/** Sets text as outlines, so that no font of the machine takes part and no text reaches the SVG. */
export type Typeface = {
  covers(text: string): boolean;
  widthOf(text: string, size: number): number;
  /** SVG for one line that starts at `x` on the baseline `y`. */
  draw(text: string, size: number, x: number, y: number): string;
};

type Line = { width: number; glyphs: { id: number; x: number; y: number }[] };

export async function loadTypeface(): Promise<Typeface> {
  const harfbuzz = await import("harfbuzzjs");
  const file = readFileSync(new URL("font/Inter-SemiBold.ttf", import.meta.url));
  const face = new harfbuzz.Face(new harfbuzz.Blob(file));
  const font = new harfbuzz.Font(face);
  const buffer = new harfbuzz.Buffer();
  const outlines = new Map<number, string>();

  function shape(text: string): Line {
    buffer.reset();
    buffer.addText(text);
    // Or the machine's locale would choose between forms of a letter.
    buffer.setLanguage("und");
    buffer.guessSegmentProperties();
    harfbuzz.shape(font, buffer);
    const positions = buffer.getGlyphPositions();
    let width = 0;
    const glyphs = buffer.getGlyphInfos().map(({ codepoint: id }, index) => {
      const { xAdvance = 0, xOffset = 0, yOffset = 0 } = positions[index] ?? {};
      const glyph = { id, x: width + xOffset, y: yOffset };
      width += xAdvance;
      return glyph;
    });
    return { width, glyphs };
  }

  function outlineOf(id: number): string {
    const outline = outlines.get(id) ?? font.glyphToPath(id);
    outlines.set(id, outline);
    return outline;
  }

  return {
    covers: (text) => shape(text).glyphs.every(({ id }) => id !== 0),
    widthOf: (text, size) => (shape(text).width * size) / face.upem,
    draw(text, size, x, y) {
      const scale = size / face.upem;
      const paths = shape(text).glyphs.map(
        (glyph) => `<path transform="translate(${glyph.x} ${glyph.y})" d="${outlineOf(glyph.id)}"/>`,
      );
      return `<g transform="translate(${x} ${y}) scale(${scale} ${-scale})">${paths.join("")}</g>`;
    },
  };
}
