import { statSync } from "node:fs";
import { basename, posix } from "node:path";
import slugify from "@sindresorhus/slugify";
import { dateInPath } from "../../build/content/dates.ts";
import { loosely } from "../../build/content/foreign-keys.ts";
import type { SplitFile } from "../../build/content/front-matter-block.ts";
import type { SourceFile } from "../../build/content/scan.ts";
import { UserError } from "../../common/errors.ts";
import { pathOfFile } from "../../common/paths.ts";
import { readFolder } from "../folder/read.ts";
import type { Entry, Site } from "../folder/site.ts";
import { addressOf, withOrigin } from "../liquid/links.ts";
import { siteFiles } from "../liquid/site-files.ts";
import type { Reader, Report } from "../model.ts";
import { firstFile, readSettingsFile } from "../site/settings-file.ts";
import { readPost, readText, splitPost } from "../source-text.ts";
import { obsidianConverter } from "./body.ts";
import { nameFinder } from "./names.ts";

/** Of Obsidian Publish and Quartz, Digital Garden, and Enveloppe. */
const MARKS = ["publish", "dg-publish", "share"];
const MAY_BE_MARKED = /\b(publish|share)["']?\s*:\s*["']?true/i;

/** Canvases, bases and the like can quote any note, so they count as notes that are not marked. */
const NOTE = /\.(mdx?|markdown|canvas|base|excalidraw)(\.|$)(?!(png|svg)$)/i;

/** Nothing is said of a note that is not marked, not even that it cannot be read. */
function splitMarked({ name, absolute }: SourceFile, report: Report): SplitFile | undefined {
  const text = /\.md$/i.test(name) && readText(absolute, () => {});
  if (!text || !MAY_BE_MARKED.test(text)) return undefined;
  const split = splitPost(absolute, readPost(absolute, report) ?? "", report);
  const marks = split?.fields.filter(({ key }) => MARKS.some((mark) => loosely(mark) === loosely(key))) ?? [];
  return marks.length > 0 && marks.every(({ value }) => /^true$/i.test(String(value))) ? split : undefined;
}

export const read: Reader = async ({ source, report, url, timezone = "UTC" }) => {
  if (!statSync(source).isDirectory())
    throw new UserError(`${source} is not a folder`, "name the vault's folder");
  const files = siteFiles(source, (name) => posix.basename(name) === "node_modules", report);
  const marked = new Map(
    files.map((file) => [file.name, splitMarked(file, report)] as const).filter(([, split]) => split),
  );
  if (marked.size === 0) {
    throw new UserError(
      `no note in ${source} is marked for publishing`,
      "add the property `publish: true` to each that may be public",
    );
  }
  const at = { file: source, line: 1 };
  const others = files.filter(({ name }) => /\.md$/i.test(name)).length - marked.size;
  if (others > 0)
    report(
      at,
      `notes that are not marked for publishing were left out: ${others}`,
      "nothing, or mark them with `publish: true` and import again",
    );

  const address = addressOf(url);
  const appFile = firstFile(source, [".obsidian/app.json"]);
  const isQuartz = firstFile(source, ["../quartz.config.ts", "../quartz.config.yaml"]) !== undefined;
  const find = nameFinder(files.map(({ name }) => name));

  function place({ name, absolute, fields, front }: Entry): ReturnType<Site["place"]> {
    const [, isGarden] = MARKS.map((mark) => fields.flag(mark));
    const stem = (fields.text("dg-path") ?? name).replace(/\.md$/i, "");
    const slug = posix.basename(stem);
    const usual = isGarden
      ? stem
          .split("/")
          .map((part) => slugify(part) || part)
          .join("/")
      : isQuartz
        ? stem
            .replace(/\s/g, "-")
            .replaceAll("&", "-and-")
            .replaceAll("%", "-percent")
            .replace(/[?#]/g, "")
            .replace(/(^|\/)index$/, "")
        : stem.replaceAll(" ", "+").replace(/[?#]/g, "");
    const stated = fields.text("dg-permalink", "permalink");
    const isHome = fields.flag("dg-home") || front.tags?.includes("gardenEntry") || stem === "index";
    const path = posix.join("/", (isQuartz ? undefined : stated) ?? usual);
    // In a vault, aliases are other names of the note.
    front.aliases = [
      ...(stated ? [posix.join("/", isQuartz ? stated : usual)] : []),
      ...(isHome ? [path] : []),
    ].filter((one) => one !== "/");
    front.title ??= slug;
    front.image &&= front.image.replace(/^!?\[\[|(\|.*)?\]\]$/g, "");
    front.tags = front.tags?.map((tag) => tag.replace(/^#/, ""));
    if (isHome || path === "/") return { kind: "page", url: "/", slug };
    front.date ??= dateInPath(name, timezone) ?? front.updated;
    if (front.date === undefined) {
      front.date = Math.floor(statSync(absolute).mtimeMs / 1000) * 1000;
      report(at, "notes with no date got the date of their file", "set `date` in those where it matters");
    }
    front.feedId = withOrigin(pathOfFile(path.slice(1)), address);
    return { kind: "post", url: path, slug };
  }

  return readFolder(
    {
      address,
      files,
      settings: {
        title: basename(source),
        timezone,
        language: "en",
        markdown: {
          obsidian: true,
          hardWraps: !(appFile && readSettingsFile(appFile, report).strictLineBreaks),
        },
      },
      keys: {
        date: ["date", "published", "created", "date created", "dg-created"],
        updated: ["updated", "modified", "lastmod", "date modified", "dg-updated"],
        description: ["description", "summary"],
        image: ["image", "cover", "banner"],
        tags: ["tags", "tag"],
      },
      tagSeparator: /[,\s]+/,
      isText: ({ name }) => NOTE.test(name),
      split: ({ name }) => marked.get(name),
      place,
      targets: (path, page) => [find(path, page.name) ?? []].flat().map((name) => ({ name })),
      converter: (pages) => obsidianConverter(pages, find),
      redirects: () => (isQuartz ? [["/index.xml", "/rss.xml"]] : []),
    },
    report,
  );
};
