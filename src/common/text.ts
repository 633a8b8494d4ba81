export function oneLine(text: string): string {
  return text.replace(/[ \t\r\n]+/g, " ").trim();
}

/** At most `limit` UTF-16 units, cut at a space where one is near and never inside a character. */
export function shorten(text: string, limit: number): string {
  if (text.length <= limit) return text;
  const head = text.slice(0, Math.max(0, limit - 1)).replace(/[\ud800-\udbff]$/, "");
  const space = head.lastIndexOf(" ");
  return `${(space > limit * 0.7 ? head.slice(0, space) : head).replace(/[ ,;:]+$/, "")}…`;
}

/** By code unit, so that no machine's locale decides an order. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** How many line ends a text holds. */
export const linesIn = (text: string): number => text.split("\n").length - 1;
