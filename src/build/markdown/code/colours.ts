export type Rgb = readonly number[];

/** One value for each colour scheme. */
export type Pair<Value> = { light: Value; dark: Value };

/** A little over the 4.5 that WCAG asks of text. */
const MIN_CONTRAST = 4.6;

/** Reads `#rgb` or `#rrggbb`, and ignores an alpha channel. */
export function rgbOf(hex: string): Rgb {
  const digits = hex.length < 7 ? hex.replace(/\w/g, "$&$&") : hex;
  return [1, 3, 5].map((at) => Number.parseInt(digits.slice(at, at + 2), 16) || 0);
}

export const hexOf = (rgb: Rgb): string => `#${Buffer.from(rgb.map(Math.round)).toString("hex")}`;

function luminance(rgb: Rgb): number {
  const [red = 0, green = 0, blue = 0] = rgb.map((channel) =>
    channel <= 10 ? channel / 3294.6 : ((channel / 255 + 0.055) / 1.055) ** 2.4,
  );
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function contrast(a: Rgb, b: Rgb): number {
  const ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

export const isDark = (hex: string): boolean => luminance(rgbOf(hex)) < 0.179;

/** `colour`, made just dark or light enough to be read on `background`. */
export function legible(colour: string, background: string): string {
  const [start, behind] = [rgbOf(colour), rgbOf(background)];
  const limit = isDark(background) ? 255 : 0;
  for (let step = 0; step < 25; step++) {
    const mixed = start.map((channel) => Math.round(channel + ((limit - channel) * step) / 25));
    if (contrast(mixed, behind) >= MIN_CONTRAST) return hexOf(mixed);
  }
  return hexOf([limit, limit, limit]);
}

export const cssColour = ({ light, dark }: Pair<string>): string =>
  light === dark ? light : `light-dark(${light},${dark})`;

export const mapPair = <From, To>(
  pair: Pair<From>,
  change: (value: From, scheme: keyof Pair<From>) => To,
): Pair<To> => ({
  light: change(pair.light, "light"),
  dark: change(pair.dark, "dark"),
});
