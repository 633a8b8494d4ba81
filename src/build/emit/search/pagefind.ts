import { compareText } from "../../../common/text.ts";

export type SearchPage = { url: string; content: string };

type Pagefind = typeof import("pagefind");

/** Marks that a reader does not read. */
const NOT_TEXT = ["[data-footnote-ref]", "[data-footnote-backref]", "annotation", "[aria-hidden=true]"];

/** We bring an interface of our own. */
const UNUSED = /^pagefind-(highlight|([a-z]+-)?ui)\./;

function check<Answer extends { errors: string[] }>(answer: Answer): Answer {
  if (answer.errors.length > 0) throw new Error(`Pagefind failed: ${answer.errors.join("; ")}`);
  return answer;
}

/** A copy of the module drives one process, which does one thing at a time. */
const idle: Pagefind[] = [];
let copies = 0;

/** One index, with the scripts that read it, by file name. Several can be made at once. */
export async function runPagefind(
  pages: readonly SearchPage[],
  language: string,
): Promise<[string, Buffer][]> {
  const pagefind: Pagefind = idle.pop() ?? (await import(`${import.meta.resolve("pagefind")}?${copies++}`));
  try {
    const { index } = check(
      await pagefind.createIndex({ forceLanguage: language, excludeSelectors: NOT_TEXT }),
    );
    if (!index) throw new Error("Pagefind made no index");
    // One at a time: pages are numbered as they arrive.
    for (const page of pages) check(await index.addHTMLFile(page));
    const { files } = check(await index.getFiles());
    const hasStemmer = files.some(({ path }) => /^wasm\.(?!unknown\.)/.test(path));
    return files
      .filter(({ path }) => !UNUSED.test(path) && !(hasStemmer && path.startsWith("wasm.unknown.")))
      .sort((a, b) => compareText(a.path, b.path))
      .map(({ path, content }) => [path.replaceAll("\\", "/"), Buffer.from(content)]);
  } finally {
    await pagefind.close();
    idle.push(pagefind);
  }
}
