import { posix } from "node:path";

export type Find = (written: string, from: string) => string | undefined;

/** As Obsidian finds a file: by its path from the note or the top, else by the end of its path, nearest first. */
export function nameFinder(names: readonly string[]): Find {
  const byBase = Map.groupBy(names, (name) => posix.basename(name).toLowerCase());
  return (written, from) => {
    const folder = posix.dirname(from);
    const found = [written, `${written}.md`].flatMap((one) => {
      const wanted = one.normalize("NFC").toLowerCase();
      const alike = byBase.get(posix.basename(wanted)) ?? [];
      const at = (path: string): string[] =>
        alike.filter((name) => name.toLowerCase() === path.toLowerCase());
      const ending = alike.filter((name) => name.toLowerCase().endsWith(posix.join("/", wanted)));
      return [
        ...at(posix.join(folder, wanted)),
        ...at(wanted.replace(/^\//, "")),
        ...ending.filter((name) => name.startsWith(`${folder}/`)),
        ...ending.toSorted((a, b) => a.length - b.length),
      ];
    });
    return found[0];
  };
}
