import { dateFormatter } from "../../../words/dates.ts";
import { openCache } from "../../cache/cache.ts";
import { keyOf, versionOf } from "../../cache/key.ts";
import { makeMissing } from "../../cache/make-missing.ts";
import type { Output } from "../../output/output.ts";
import type { BuildRun } from "../../run.ts";
import { authorNamesOf, type Catalog } from "../../site/catalog.ts";
import type { Entry } from "../../site/entry.ts";
import type { Cards } from "../../site/head.ts";
import { CARD_SIZE, type CardText, drawCard } from "./draw.ts";
import { loadTypeface } from "./typeface.ts";

/** Raise it when the design or the font changes. */
const REVISION = 2;

function textMaker({ config }: Catalog): (entry: Entry) => CardText {
  const { host } = new URL(config.url);
  return (entry) => {
    const { lang, date } = entry.document;
    const named = authorNamesOf(entry, config);
    const authors = named.length > 0 ? named : [config.author?.name ?? config.title];
    return {
      title: entry.title,
      site: config.title,
      host,
      date: date ? dateFormatter(lang, config.timezone)(date) : "",
      day: date?.slice(0, 10) ?? "",
      authors: authors.filter((name) => name !== config.title).join(", "),
    };
  };
}

/** Adds a social card for each post that has no `image` of its own. */
export async function addCards(catalog: Catalog, output: Output, run: BuildRun): Promise<Cards> {
  const cache = openCache(run, "cards");
  const textOf = textMaker(catalog);
  const cards = catalog.entries
    .filter(({ document, image }) => document.kind === "post" && !image)
    .map((entry) => {
      const text = textOf(entry);
      const key = keyOf(REVISION, versionOf("sharp"), versionOf("harfbuzzjs"), text);
      return { entry, text, key, path: `/assets/card.${key}.png`, file: cache.find(key) };
    });

  const missing = cards.filter(({ file }) => !file);
  if (missing.length > 0) {
    const typeface = await loadTypeface();
    await makeMissing("Drawing social cards", missing, run.progress, async (card) => {
      card.file = cache.storeFile(card.key, await drawCard(card.text, typeface));
    });
  }
  for (const { path, file } of cards) {
    if (file && !output.answers(path)) output.add(path, file, "a social card");
  }
  cache.prune();
  return new Map(cards.map(({ entry, path }) => [entry, { path, ...CARD_SIZE }]));
}
