import type { Report } from "../model.ts";
import { type Fields, listOf, openFields, tableOf, textOf } from "../site/fields.ts";
import { reportLeftOut } from "../site/tree/files.ts";
import { frontOfTerms, type Terms } from "../site/tree/lists.ts";
import { foldersAbove, nameOf, type OldPage } from "../site/tree/pages.ts";
import { cascader } from "./cascade.ts";
import { type HugoConfig, isOn, type Language, lowerKeys, valueAt } from "./config.ts";
import type { ContentFile } from "./content.ts";
import { type Dates, datesOf } from "./dates.ts";
import { type Addressed, aliasOf, isUgly, urlOf } from "./urls.ts";

export type HugoPage = OldPage & {
  hugo: Pick<ContentFile, "format" | "language"> &
    Pick<Addressed, "sections"> & {
      fields: Fields;
      terms: Terms;
      /** Where a list's feed and later pages were. */
      folder: string;
    };
};

export function taxonomiesOf({ settings }: Language): string[] {
  return settings.taxonomies ? listOf(Object.values(tableOf(settings.taxonomies))) : ["tags", "categories"];
}

/** Why Hugo published no page for it, other than `draft`. */
function whyHidden(file: ContentFile, fields: Fields, dates: Dates): string | undefined {
  const { render } = lowerKeys(tableOf(fields.peek("build")));
  if (file.isResource) return "it is part of another page's bundle";
  if (file.format === "other") return "it is neither markdown nor HTML, and its text was not converted";
  if (fields.flag("headless") || /^(false|never|link)$/.test(textOf(render) ?? ""))
    return "Hugo made no page of it";
  if ((dates.expirydate ?? Number.POSITIVE_INFINITY) <= Date.now()) return "it has expired";
  if (isOn(file.language.settings.disabled)) return "its language is disabled";
  return undefined;
}

function imageOf(fields: Fields): string | undefined {
  const named = ["image", "featured_image", "cover"].find((key) => typeof fields.peek(key) === "string");
  return named
    ? fields.text(named)
    : (textOf(tableOf(fields.peek("cover")).image) ?? listOf(fields.peek("images"))[0]);
}

export function readPages(files: readonly ContentFile[], config: HugoConfig, report: Report): HugoPage[] {
  const fieldsOf = cascader(files);
  const branches = new Set(files.flatMap(({ stem }) => (stem.endsWith("/_index") ? nameOf(stem) : [])));

  const pages = files.map((file): HugoPage => {
    const { absolute, stem, language, body, linesAbove, format } = file;
    const from = { file: absolute, line: 1 };
    const fields = openFields(absolute, fieldsOf(file), report);
    const name = nameOf(stem);
    const isList = /(^|\/)_index$/.test(stem);
    // A folder at the top is a section even without an _index.md.
    const above = foldersAbove(isList ? stem : name).slice(0, -1);
    const sections = (above.find((folder) => branches.has(folder)) ?? above.at(-1))?.split("/") ?? [];
    const taxonomies = taxonomiesOf(language);
    const listKind = !taxonomies.includes(sections[0] ?? "")
      ? "section"
      : sections.length > 1
        ? "term"
        : "taxonomy";

    const dates = datesOf(fields, name, language);
    const title = fields.text("title");
    const slug = fields.text("slug")?.replace(/^-|-$/g, "") ?? dates.slug;
    const url = /^https?:/.test(textOf(fields.peek("url")) ?? "") ? undefined : fields.text("url");
    const { path, folder } = urlOf(
      { kind: isList ? listKind : "page", name, sections, title, slug, url, wallTime: dates.wallTime },
      language,
      (token) =>
        report(from, `the permalink's ${token} is not known, so the URL is a guess`, "check its `path`"),
    );

    const hidden = whyHidden(file, fields, dates);
    // What cannot be read as false holds the page back.
    const isDraft =
      fields.flag("draft") ??
      (textOf(fields.peek("draft")) !== undefined || textOf(fields.peek("published")) === "false");
    if (hidden && !isDraft)
      report(from, `it is a draft now, since ${hidden}`, "remove `draft` to publish it");
    if (!hidden && dates.expirydate !== undefined)
      report(
        fields.placeOf("expirydate"),
        "a post cannot expire here",
        "make it a draft when the time comes",
      );

    const terms: Terms = new Map(taxonomies.map((taxonomy) => [taxonomy, fields.list(taxonomy)]));
    // Hugo holds a page back by its publishDate alone.
    const isEitherLater = Math.max(dates.date ?? 0, dates.publishdate ?? 0) > Date.now();
    const isPrivate = ({ name: resource }: { name: string }): boolean =>
      textOf(lowerKeys(tableOf(fields.peek("build"))).publishresources) === "false" &&
      !body.includes(resource);
    reportLeftOut(
      file.resources.filter(isPrivate),
      "publishResources is off and the text does not name it",
      report,
    );
    const front = {
      title,
      date: isList
        ? undefined
        : isEitherLater
          ? (dates.publishdate ?? dates.date)
          : (dates.date ?? dates.publishdate),
      updated: dates.lastmod,
      description: fields.text("description", "summary"),
      ...frontOfTerms(terms, [...fields.list("author"), ...fields.list("authors")]),
      image: imageOf(fields),
      toc: typeof fields.peek("toc") === "boolean" ? fields.flag("toc") : undefined,
      comments: fields.peek("comments") === false ? fields.flag("comments") : undefined,
      unlisted:
        /^(never|false|local)$/.test(textOf(lowerKeys(tableOf(fields.peek("build"))).list) ?? "") ||
        undefined,
      draft: isDraft || hidden !== undefined,
      aliases: fields
        .list("aliases", /\s+/)
        .map((alias) => aliasOf(alias, folder, isUgly(language, sections[0]))),
    };
    return {
      ...{ from, stem, path, front, body, linesAbove, language: language.tag },
      kind: isList ? "list" : "page",
      group: fields.text("translationKey") ?? stem,
      ownFolder: file.isApart ? language.key : undefined,
      resources: file.resources.filter((one) => !isPrivate(one)),
      extra: fields.rest(),
      hugo: { format, language, sections, fields, terms, folder },
    };
  });
  hideDraftSections(pages, report);
  markPosts(pages, config, report);
  return pages;
}

function hideDraftSections(pages: readonly HugoPage[], report: Report): void {
  const drafts = new Set(
    pages.flatMap(({ kind, stem, language, hugo }) =>
      kind === "list" && hugo.fields.flag("draft") ? `${language} ${nameOf(stem)}` : [],
    ),
  );
  for (const { stem, language, front, from } of pages) {
    if (front.draft || !foldersAbove(stem).some((one) => one && drafts.has(`${language} ${one}`))) continue;
    front.draft = true;
    report(from, "it is a draft now, since its section is one", "remove `draft` to publish it");
  }
}

const BLOG_SECTION = /^(posts?|blogs?|articles?|news|notes|journal|writings?|essays|til)$/i;

const MIN_POSTS = 5;

/** `mainSections` says which are posts. Without it: those named or dated like a blog, or else the one with most dates. */
function markPosts(pages: readonly HugoPage[], { main, url, at }: HugoConfig, report: Report): void {
  const regular = pages.filter(({ kind }) => kind === "page");
  const sectionOf = ({ hugo }: HugoPage): string => hugo.sections[0] ?? "";
  const dated = [
    ...Map.groupBy(
      regular.filter(({ front }) => front.date !== undefined),
      sectionOf,
    ),
  ]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([section]) => section);
  const stated = listOf(main.settings.mainsections ?? valueAt(main.settings, "params.mainsections"));
  const named = [...new Set(regular.map(sectionOf))].filter((section) => BLOG_SECTION.test(section));
  // A manual's pages are put in order by weight.
  const isDiary = (section: string): boolean => {
    const own = regular.filter((page) => sectionOf(page) === section);
    const byDate = own.filter(({ front, hugo }) => front.date !== undefined && !hugo.fields.peek("weight"));
    return (
      byDate.length >= Math.max(MIN_POSTS, own.length * 0.9) &&
      !/^(docs?|pages|projects|portfolio|)$/.test(section)
    );
  };
  const chosen = [stated, [...named, ...dated.filter(isDiary)]].find((some) => some.length > 0) ?? [
    dated.find(Boolean) ?? "",
  ];

  for (const page of regular) {
    const type = textOf(page.hugo.fields.peek("type"));
    const isChosen = [sectionOf(page), type].some((one) => one !== undefined && chosen.includes(one));
    if (!isChosen || (sectionOf(page) === "" && page.front.date === undefined)) continue;
    page.kind = "post";
    page.front.feedId = (url ?? "/") + page.path.slice(1);
  }
  for (const section of dated.filter((one) => one && !chosen.includes(one))) {
    report(
      at,
      `the files in ${section}/ are pages now, and stay out of lists and feeds`,
      "if they are posts, add the section to `mainSections` and import into a new folder",
    );
  }
}
