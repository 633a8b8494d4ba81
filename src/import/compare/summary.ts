import { plural } from "../../common/terminal.ts";
import type { Comparison, Loss, OldSiteComparison, Tally } from "./compare.ts";

/** Of one kind in one post. The JSON report has all. */
const MAX_NAMED = 12;

const NAMES = {
  posts: "Posts with nothing lost",
  pages: "Pages with nothing lost",
  urls: "URLs",
  feedIds: "Feed ids",
  words: "Words",
  pictures: "Pictures",
  codeBlocks: "Code blocks",
} as const;

function listed(name: string, items: readonly string[] = [], gap = ", "): string[] {
  const more = items.length > MAX_NAMED ? " …" : "";
  return items.length > 0
    ? [`  ${plural(items.length, name)}: ${items.slice(0, MAX_NAMED).join(gap)}${more}`]
    : [];
}

function lossLines(loss: Loss): string[] {
  const { file, line, to, url, feedId } = loss;
  if (loss.unpublished) return [`${file}:${line}: it was public, and ${to} is not in the built site`];
  return [
    `${file}:${line}: the page of ${to} lacks`,
    ...(url ? [`  its URL: ${url}`] : []),
    ...(feedId ? [`  its feed id: ${feedId}`] : []),
    ...listed("word", loss.words, " "),
    ...listed("picture", loss.pictures),
    ...listed("picture file", loss.pictureFiles),
    ...listed("code block", loss.codeBlocks, " | "),
  ];
}

const row = (name: string, tally: Tally | undefined): string[] =>
  tally?.total ? [`  ${name.padEnd(26)}${tally.kept} of ${tally.total}`] : [];

/** What was lost, one thing after the other. */
export function lossesOf(comparison: Comparison, { urls, feedIds }: OldSiteComparison = {}): string[] {
  return [
    ...comparison.losses.flatMap(lossLines),
    ...comparison.notCompared.map((file) => `${file}: its old text could not be read for the comparison`),
    ...(urls?.lost.map((url) => `The old URL ${url} no longer answers`) ?? []),
    ...(urls?.lost.length
      ? ["  fix: add those that matter to a .redirects file in content/, or their files to public/"]
      : []),
    ...(feedIds?.lost.map((id) => `No post has the old feed id ${id}`) ?? []),
    ...(feedIds?.lost.length
      ? ["  fix: give each to its post as `feedId`, or subscribers see the post again"]
      : []),
  ];
}

export function figuresOf(comparison: Comparison, oldSite: OldSiteComparison = {}): string[] {
  const rows = [
    ...Object.entries(NAMES).flatMap(([key, name]) => row(name, comparison[key as keyof typeof NAMES])),
    ...row("URLs of the old site", oldSite.urls),
    ...row("Ids in its feeds", oldSite.feedIds),
  ];
  return rows.length > 0 ? ["Built, and compared with the old blog. Kept:", ...rows] : [];
}
