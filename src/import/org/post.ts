import type { Keyword } from "uniorg";
import { visit } from "unist-util-visit";
import { parseDate } from "../../build/content/dates.ts";
import { withoutStamp } from "../../build/content/org-header.ts";
import { readOrg } from "../../build/markdown/org/read.ts";
import { orgToHast } from "../../build/markdown/org/to-hast.ts";
import type { HtmlOptions } from "../html/options.ts";
import { serialize } from "../html/tags.ts";
import { htmlToMarkdown } from "../html/to-markdown.ts";
import type { ImportedFront } from "../model.ts";

type Tools = Required<HtmlOptions> & { timeZone: string; readIncluded(name: string): string | undefined };

function dateOf(keyword: Keyword | undefined, { report, timeZone }: Tools): number | undefined {
  if (!keyword?.value.trim()) return undefined;
  const date = parseDate(withoutStamp(keyword.value), timeZone);
  if ("instant" in date) return date.instant;
  report(keyword.position?.start.line ?? 1, date.cause, date.fix);
  return undefined;
}

/** The front matter and markdown of one Org file. */
export function convertPost(source: string, tools: Tools): { front: ImportedFront; body: string } {
  const { report, rewriteUrl } = tools;
  const tree = readOrg(source, {
    report,
    leaveOut: (line, what) => report(line, `${what} was left out`, "copy it over by hand if you want it"),
    include(name) {
      const value = tools.readIncluded(name);
      return value ? { value } : undefined;
    },
  });
  const keywords: Keyword[] = [];
  visit(tree, "keyword", (keyword) => void keywords.push(keyword));
  const all = (key: string): Keyword[] => keywords.filter((keyword) => keyword.key === key);
  const said = (key: string): string | undefined =>
    all(key)
      .map(({ value }) => value.trim())
      .join(" ") || undefined;
  const lineOf = (words: string): number =>
    source.slice(0, Math.max(0, source.indexOf(words))).split("\n").length;

  const html = serialize(orgToHast(tree, report));
  const body = htmlToMarkdown(html, {
    rewriteUrl: (url, { isMedia }) =>
      rewriteUrl(url, {
        isMedia,
        // Only a report needs it, so it is looked up late.
        get line() {
          return lineOf(url.replace(/#.*/, "").replaceAll("%20", " "));
        },
      }),
    report: (line, cause, fix) =>
      report(
        lineOf(/<(script|form|object|embed)[^>]{0,40}/.exec(html.split("\n")[line - 1] ?? "")?.[0] ?? ""),
        cause,
        fix,
      ),
  });
  const image = said("IMAGE");
  const author = said("AUTHOR");
  const front = {
    title: said("TITLE"),
    date: dateOf(all("DATE")[0], tools),
    description: said("DESCRIPTION") ?? said("SUBTITLE"),
    tags: said("FILETAGS")
      ?.split(/[\s:]+/)
      .filter(Boolean),
    authors: author ? [author] : undefined,
    image: image && rewriteUrl(image, { line: lineOf(image), isMedia: true }),
  };
  return { front, body };
}
