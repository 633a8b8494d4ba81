// Finds the files that a text names. It reads no markup, so it serves for a draft that cannot be rendered,
// for front matter, and for styles and scripts alike.
import { posix } from "node:path";
import { decodePath, isExternal } from "../../../common/paths.ts";

/** `file` is relative to the blog's folder, and `path` is where the site has it. */
type Named = { file: string; path: string };

/** `exact` is false where the text gives a path that leads nowhere, and only its end fits. */
export type Reference<File> = { target: File; exact: boolean };

const WORD_BEFORE = /(?<=([\p{L}\p{M}\p{N}_.-]{0,255}))/uy;
const FOLDERS_BEFORE = /(?<=([^\s"'<>()[\]|=,{}`]{0,1000}))/y;

const plain = (text: string): string => decodePath(text).normalize("NFC").toLowerCase().replaceAll("\\", "/");

function before(pattern: RegExp, text: string, index: number): string {
  pattern.lastIndex = index;
  return pattern.exec(text)?.[1] ?? "";
}

/**
 * Gives a function that lists what a text in `folder` refers to. It may pass over files that are not `sought`.
 * Case is ignored, as some disks do.
 */
export function referenceFinder<File extends Named>(
  files: readonly File[],
  siteUrl: string,
  sought: Iterable<File> = files,
): (text: string, folder: string) => Reference<File>[] {
  const known = files.map((target) => {
    const file = target.file.toLowerCase();
    return { target, file, name: posix.basename(file), path: plain(target.path) };
  });
  const byLastWord = Map.groupBy(known, ({ name }) => before(WORD_BEFORE, name, name.length));
  const endings = new Set([...sought].flatMap(({ file }) => posix.extname(file).toLowerCase() || []));
  const ending = new RegExp(`(${[...endings].map(RegExp.escape).join("|") || "$^"})(?![a-z\\d])`, "g");
  const host = `//${new URL(siteUrl).host}/`;

  function meant(text: string, end: number, folder: string): Reference<File>[] {
    const named = (byLastWord.get(before(WORD_BEFORE, text, end)) ?? []).flatMap((one) => {
      if (!text.endsWith(one.name, end)) return [];
      const written = before(FOLDERS_BEFORE, text, end - one.name.length) + one.name;
      return isExternal(written) && written.includes("//") && !written.includes(host)
        ? []
        : { ...one, written };
    });
    const [exact] = named
      .filter(({ file, path, written }) =>
        /^(https?:)?\//.test(written) ? written.endsWith(path) : file === posix.join(folder, written),
      )
      .sort((a, b) => b.path.length - a.path.length);
    if (exact) return [{ target: exact.target, exact: true }];
    const fitting = named.filter(({ file, path, written }) =>
      [file, path].some((whole) => whole.endsWith(written.replace(/^([.@~]*\/)+/, ""))),
    );
    // A wiki link names a file wherever it is.
    return fitting.map(({ target, written }) => ({
      target,
      exact: fitting.length === 1 && text.endsWith("[[", end - written.length),
    }));
  }

  return (written, folder) => {
    const text = plain(written);
    return [...text.matchAll(ending)].flatMap(({ 0: found, index }) =>
      meant(text, index + found.length, folder.toLowerCase()),
    );
  };
}
