// Links are settled here, where the whole vault is known. In the new blog a name could mean another file.
import { posix } from "node:path";
import { slug } from "github-slugger";
import { decodePath, isExternal } from "../../common/paths.ts";
import { outsideFences } from "../folder/code.ts";
import type { BodyTools, Page } from "../folder/site.ts";
import { outsideCode } from "../liquid/held-text.ts";
import { listOf } from "../site/fields.ts";

type Find = (written: string, from: string) => string | undefined;

/** Comments are not published, so the files that they name must not be. Formulas hold no links. */
const HIDDEN = /(?<!\\)%%[\s\S]*?%%|(?<!\S)%%[\s\S]*|<!--[\s\S]*?-->|\$\$[\s\S]*?\$\$/;
const WIKI_LINK = /(!?)(?<!\\)\[\[([^[\]\n]+)\]\]/;
const MARKDOWN_LINK = /(!?)\[([^[\]\n]*)\]\((?:<([^<>\n]+)>|((?:[^\s()]|\([^\s()]*\))+))\)/;
const LINK = new RegExp(`${WIKI_LINK.source}|${MARKDOWN_LINK.source}`, "g");
const SHOWN = /\.(png|jpe?g|gif|webp|avif|svg|bmp|mp[34]|m4[av]|webm|mov|og[gv]|wav|flac)$/i;
const SIZE = /(?:^|\|)\s*(\d+)(?:x\d+)?\s*$/;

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

type Link = { written: string; isEmbed: boolean; target: string; label?: string };

export function obsidianConverter(
  pages: readonly Page[],
  find: Find,
): (page: Page, tools: BodyTools) => string {
  const aliases = new Map(
    pages.flatMap(({ name, fields }) =>
      listOf(fields.peek("aliases")).map((alias) => [alias.toLowerCase(), name] as const),
    ),
  );

  function convert(
    { written, isEmbed, target, label }: Link,
    page: Page,
    { addressOf, report }: BodyTools,
    unlinked: Map<string, string>,
  ): string {
    const [path = "", ...headings] = target.split("#").map((part) => part.trim());
    const name = path ? (find(path, page.name) ?? aliases.get(path.toLowerCase())) : page.name;
    const address = path ? name && addressOf({ name }) : "";
    const shown = label || [path, ...headings].filter(Boolean).join(" › ");
    if (address === undefined) {
      if (!isEmbed) {
        if (!unlinked.has(path)) unlinked.set(path, written);
        return shown;
      }
      report(
        written,
        `${path} is ${name ? "not marked for publishing" : "not in the vault"}, so its embed is a comment`,
        "nothing, or change the new file",
      );
      return `%%${written}%%`;
    }
    if (isEmbed && SHOWN.test(path)) {
      const width = SIZE.exec(label ?? "")?.[1];
      return `![${label?.replace(SIZE, "").replaceAll("|", " ") ?? ""}](${address})${width ? `{width=${width}}` : ""}`;
    }
    if (isEmbed)
      report(written, `the embed of ${target} became a link`, "copy its text here if it must show");
    const last = headings.at(-1);
    const hash = !last
      ? ""
      : `#${last.startsWith("^") || !/\.md$/i.test(name ?? "") ? encodeURI(last) : slug(last)}`;
    return `[${shown}](${address}${hash})`;
  }

  return (page, tools) => {
    if (/^[ \t>]*```+\s*(dataview(js)?|query|base|tasks)\b/m.test(page.body)) {
      tools.report(
        /```+\s*(dataview|query|base|tasks)/.exec(page.body)?.[0] ?? "",
        "a query is not run, and shows as code",
        "write its result in its place",
      );
    }
    const unlinked = new Map<string, string>();
    const convertProse = (prose: string): string => {
      const links: string[] = [];
      // Set aside, so that the addresses that are new are not converted again.
      const rest = prose.replace(LINK, (written, ...groups: (string | undefined)[]) => {
        const [wikiMark, inner, mark, text, inBrackets, bare] = groups;
        const href = inBrackets ?? bare ?? "";
        if (!inner && (isExternal(href) || (href.startsWith("/") && !find(decodePath(href), page.name))))
          return written;
        const [target = "", ...label] = inner ? inner.split(/\\?\|/) : [decodePath(href), text ?? ""];
        const link = { written, isEmbed: Boolean(wikiMark || mark), target, label: label.join("|") };
        return `\uFDD9${links.push(convert(link, page, tools, unlinked)) - 1}\uFDD9`;
      });
      return tools
        .relink(rest)
        .replace(/\uFDD9(\d+)\uFDD9/g, (_, index: string) => links[Number(index)] ?? "");
    };
    const body = outsideCode(page.body, (prose) => outsideFences(prose, convertProse, { also: HIDDEN }));
    const [first] = unlinked.values();
    if (first)
      tools.report(
        first,
        `links to what is not published are plain text: ${[...unlinked.keys()].join(", ")}`,
        "nothing, or change the new file",
      );
    return body;
  };
}
