import { isoInZone } from "../build/content/time-zone.ts";
import { decodePath, slugify } from "../common/paths.ts";

/** At four bytes a character, this still fits in a file's name. */
const MAX_CHARACTERS = 50;

/** Gives a function that names a file for each document, and never the same one twice. */
export function fileNamer(
  timeZone: string,
): (kind: "post" | "page", name: string, date: number | undefined) => string {
  const uses = new Map<string, number>();
  return (kind, name, date) => {
    // With a dot, "hello.fr" would be named like a translation.
    const slug = [...slugify(decodePath(name).replaceAll(".", " "))].slice(0, MAX_CHARACTERS).join("");
    const day = kind === "post" && date !== undefined ? `${isoInZone(date, timeZone).slice(0, 10)}-` : "";
    const isTaken = /^_?(index|posts|notes)$/.test(slug);
    const stem = `${kind === "post" ? "posts/" : ""}${day}${isTaken ? `${slug}-${kind}` : slug || kind}`;
    let chosen = stem;
    while (uses.has(chosen)) {
      const number = (uses.get(stem) ?? 1) + 1;
      uses.set(stem, number);
      chosen = `${stem}-${number}`;
    }
    uses.set(chosen, 1);
    return `${chosen}.md`;
  };
}
