import { compareText } from "../../../common/text.ts";
import type { Config } from "../../../config/schema.ts";
import { openCache } from "../../cache/cache.ts";
import { keyOf, versionOf } from "../../cache/key.ts";
import { makeMissing } from "../../cache/make-missing.ts";
import type { Output } from "../../output/output.ts";
import type { BuildRun } from "../../run.ts";
import type { Entry } from "../../site/entry.ts";
import { runPagefind } from "./pagefind.ts";
import { type Digest, digestsOf, pageOf } from "./pages.ts";
import { shardsOf } from "./shards.ts";

/** Raise it when Pagefind is run in another way. */
const REVISION = 2;
const OWNER = "the search index";
/** The first shard's copies serve the whole language. */
const PROGRAM = /^wasm\.|\.js$/;

type Files = [name: string, data: Buffer][];

/** `tag` is the language as Pagefind is told it. It begins the id of each result, which so names its shard. */
type Shard = { pages: Digest[]; tag: string; folder: string; isFirst: boolean; key: string };

function pack(files: Files): Buffer {
  const head = `${JSON.stringify(files.map(([name, data]) => [name, data.length]))}\n`;
  return Buffer.concat([Buffer.from(head), ...files.map(([, data]) => data)]);
}

function unpack(bytes: Buffer): Files {
  let end = bytes.indexOf("\n") + 1;
  const lengths: [string, number][] = JSON.parse(bytes.toString("utf8", 0, end));
  return lengths.map(([name, length]) => {
    end += length;
    return [name, bytes.subarray(end - length, end)];
  });
}

function planShards(digests: readonly Digest[], language: string, folder: string): Shard[] {
  return shardsOf(digests).map((pages, number) => {
    const isFirst = number === 0;
    const tag = isFirst ? language : `${language}-x-${number}`;
    const hashes = pages.map(({ url, hash }) => [url, hash]);
    const key = keyOf(REVISION, versionOf("pagefind"), tag, isFirst, hashes);
    return { pages, tag, folder: isFirst ? folder : `${folder}${number}/`, isFirst, key };
  });
}

/**
 * Adds Pagefind's files, under /pagefind/. Pagefind reads one index from a folder, and the search page reads
 * them all, so each language after the first has a folder of its own, and within it each shard after the first.
 */
export async function addSearchIndex(
  entries: readonly Entry[],
  config: Config,
  output: Output,
  run: BuildRun,
): Promise<void> {
  const cache = openCache(run, "search");
  const byLanguage = Map.groupBy(digestsOf(entries, cache), ({ entry }) => entry.document.lang.toLowerCase());
  const isMain = (language: string): number => Number(language === config.language.toLowerCase());
  const languages = [...byLanguage]
    .sort(([a], [b]) => isMain(b) - isMain(a) || compareText(a, b))
    .map(([language, group], index) => ({
      language,
      shards: planShards(group, language, index === 0 ? "" : `${language}/`),
    }));

  const made = languages
    .flatMap(({ shards }) => shards)
    .map((shard) => ({ ...shard, packed: cache.read(shard.key) }));
  const missing = made.filter(({ packed }) => !packed);
  await makeMissing("Indexing for search", missing, run.progress, async (shard) => {
    const files = await runPagefind(
      shard.pages.map(({ entry }) => pageOf(entry)),
      shard.tag,
    );
    shard.packed = pack(files.filter(([name]) => shard.isFirst || !PROGRAM.test(name)));
    cache.store(shard.key, shard.packed);
  });
  for (const { folder, key, packed } of made) {
    for (const [name, data] of packed ? unpack(packed) : []) {
      output.add(`/pagefind/${folder}${name}`, { data, hash: key }, OWNER);
    }
  }

  const contents = languages.map(({ language, shards }) => ({
    language,
    shards: shards.map(({ folder, tag, pages }) => ({ folder, tag, pages: pages.length })),
  }));
  output.add("/pagefind/languages.json", { data: JSON.stringify(contents) }, OWNER);
  // Every edit makes a whole new shard.
  cache.prune(0);
}
