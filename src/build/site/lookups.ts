import { readFile, realpath, stat } from "node:fs/promises";
import { join, posix, relative, sep } from "node:path";
import { decodeText } from "../../common/decode.ts";
import { fileOfPath, filesAnswering, termSlug } from "../../common/paths.ts";
import type { Config } from "../../config/schema.ts";
import type { DataFile } from "../content/data.ts";
import { type Document, fileOf, withoutEnding } from "../content/document.ts";
import type { Content } from "../content/read-content.ts";
import type { Asset } from "../content/visibility/visibility.ts";
import type { Lookups } from "../markdown/context.ts";
import type { BuildRun } from "../run.ts";
import { THIS_PROCESS } from "./renderings.ts";

const MAX_INCLUDED_BYTES = 1024 * 1024;

/** A pasted document must not be able to publish the account's key, or anything else on the machine. */
async function readIncluded(file: string, { folders, sources }: BuildRun): ReturnType<Lookups["readFile"]> {
  sources.track(join(folders.root, file));
  try {
    const real = await realpath(join(folders.root, file));
    const homes = await Promise.all([folders.content, folders.root].map((folder) => realpath(folder)));
    const names = homes.map((home) => relative(home, real).split(sep)).find(([first]) => first !== "..");
    if (!names) return { problem: "is outside the blog's folder" };
    const isData = real.startsWith(join(await realpath(folders.data).catch(() => folders.data), sep));
    if (isData || names.some((name) => /^\.(git|env(\..*)?|npmrc)$/.test(name)))
      return { problem: "may hold secrets" };
    const found = await stat(real);
    if (!found.isFile()) return { problem: "is not a file" };
    if (found.size > MAX_INCLUDED_BYTES) return { problem: "is larger than 1 MB" };
    return { text: decodeText(await readFile(real)).text };
  } catch {
    return { problem: "does not exist" };
  }
}

/** By every name that a wiki link may use. Paths and ids come before bare names, and those before titles and aliases. */
function documentsByName(documents: readonly Document[]): Map<string, Document[]> {
  const namings: ((document: Document) => (string | undefined)[])[] = [
    ({ meta }) => meta.aliases ?? [],
    ({ meta }) => [meta.title],
    ({ name, meta, source }) => [
      name,
      meta.slug,
      withoutEnding(source)
        .replace(/\/index$/, "")
        .split("/")
        .at(-1),
    ],
    ({ source, meta }) => [meta.id, withoutEnding(source), withoutEnding(source).replace(/\/index$/, "")],
  ];
  const byName = new Map<string, Document[]>();
  for (const namesOf of namings) {
    const uses = documents.flatMap((document) =>
      namesOf(document).flatMap((name) => (name ? { name, document } : [])),
    );
    for (const [slug, found] of Map.groupBy(uses, ({ name }) => termSlug(name))) {
      byName.set(
        slug,
        found.map(({ document }) => document),
      );
    }
  }
  return byName;
}

export function createLookups(
  { documents, assets }: Content,
  { image, data, config }: Pick<Lookups, "image"> & { data: ReadonlyMap<string, DataFile>; config: Config },
  run: BuildRun,
): Lookups {
  const pathsByFile = new Map([
    ...documents.map(({ source, path }) => [fileOf(source), path] as const),
    ...assets.map(({ file, path }) => [file, path] as const),
  ]);
  const files = new Set(
    [...pathsByFile.values(), ...documents.flatMap(({ aliases }) => aliases)].map(fileOfPath),
  );
  let byName: Map<string, Document[]> | undefined;
  let byFileName: Map<string, Asset[]> | undefined;
  return {
    // An editor's preview wants ../../public/map.png, and so people write it.
    pathOfSource: (source) =>
      pathsByFile.get(source.startsWith("../public/") ? source.slice(3) : fileOf(source)),
    hasPath: (path) => filesAnswering(path).some((file) => files.has(file)),
    pathOfName(name, language) {
      byName ??= documentsByName(documents);
      // The oldest, so that a new post never takes over old links.
      const found = byName.get(termSlug(withoutEnding(name)))?.at(-1);
      return (documents.find(({ group, lang }) => group === found?.group && lang === language) ?? found)
        ?.path;
    },
    pathOfFile(name, source) {
      const ending = `/${name
        .normalize("NFC")
        .toLowerCase()
        .replace(/^(\.*\/)+/, "")}`;
      byFileName ??= Map.groupBy(assets, ({ file }) => posix.basename(file).toLowerCase());
      const fitting =
        byFileName.get(posix.basename(ending))?.filter(({ file }) => file.toLowerCase().endsWith(ending)) ??
        [];
      const distance = ({ file }: Asset): number =>
        posix.relative(posix.dirname(fileOf(source)), file).split("/").length;
      return fitting.sort((a, b) => distance(a) - distance(b))[0]?.path;
    },
    data: (name) => data.get(name),
    codeVersion: () => (config.cache ? "" : THIS_PROCESS),
    readFile: (file) => readIncluded(file, run),
    image,
  };
}
