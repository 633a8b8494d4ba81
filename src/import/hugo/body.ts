import { posix } from "node:path";
import { decodePath } from "../../common/paths.ts";
import { htmlToMarkdown } from "../html/to-markdown.ts";
import type { Report } from "../model.ts";
import { argOf, block, type Converted, type Shortcode } from "../site/component.ts";
import { tableOf, textOf } from "../site/fields.ts";
import { loosenHtml } from "../site/html-blocks.ts";
import { fence } from "../site/markup.ts";
import { linkTo, rewriteFileLinks } from "../site/tree/links.ts";
import type { Shortcodes } from "../site/tree/own-shortcodes.ts";
import { nameOf, type PlacedPage } from "../site/tree/pages.ts";
import { complainerFor } from "../site/tree/shortcodes.ts";
import { type HugoConfig, lowerKeys, valueAt } from "./config.ts";
import type { HugoPage } from "./pages.ts";
import { expandShortcodes } from "./shortcode-syntax.ts";

type Page = PlacedPage<HugoPage>;

/** A shortcode that gives the site's address stands in links and code, where no component can. */
const BASE_URL = /^\s*\{\{-?\s*\$?(\.Page)?\.?site\.BaseURL\s*-?\}\}\s*$/i;

/** Finds a page as `ref` does: beside the one that asks, then from the top, then by its name alone. */
function finder(pages: readonly Page[]): (ref: string, from: Page, language?: string) => Page | undefined {
  const keyOf = (language: string, name: string): string => `${language} ${name.toLowerCase()}`;
  const byPath = new Map(pages.map((page) => [keyOf(page.hugo.language.key, nameOf(page.stem)), page]));
  const byName = Map.groupBy(pages, ({ hugo, stem }) =>
    keyOf(hugo.language.key, posix.basename(nameOf(stem))),
  );
  return (ref, from, language = from.hugo.language.key) => {
    const name = nameOf(
      ref
        .normalize("NFC")
        .replace(new RegExp(`(\\.${RegExp.escape(language)})?\\.(md|markdown|html)$|/$`, "i"), ""),
    );
    const folders = ref.startsWith("/")
      ? [""]
      : [posix.dirname(from.stem), posix.dirname(nameOf(from.stem)), ""];
    const places = folders.map((folder) =>
      byPath.get(keyOf(language, posix.join("/", folder, name).slice(1))),
    );
    const namesakes = byName.get(keyOf(language, name));
    return places.find(Boolean) ?? (namesakes?.length === 1 ? namesakes[0] : undefined);
  };
}

function highlight(code: Shortcode): Converted {
  const option = (name: string): string | undefined =>
    new RegExp(`${name}\\s*=\\s*([^,]*)`, "i").exec(argOf(code, "options", "1") ?? "")?.[1]?.trim();
  const [language, text = ""] = [argOf(code, "lang", "0"), code.inner];
  if (option("hl_inline") === "true")
    return { text: text.includes("`") ? `\`\` ${text} \`\`` : `\`${text}\`` };
  const lineNumbers = (option("linenos") ?? "false") !== "false";
  const firstLine = lineNumbers ? Number(option("linenostart") ?? 1) : undefined;
  return block(fence(text, { language, lineNumbers, firstLine, marked: option("hl_lines") }));
}

function param(name: string, { hugo }: Page): Converted | undefined {
  const [first = "", ...rest] = name.toLowerCase().split(".");
  const own = valueAt(lowerKeys({ own: hugo.fields.peek(first) }), ["own", ...rest].join("."));
  const text = textOf(own ?? valueAt(tableOf(hugo.language.settings.params), name.toLowerCase()));
  return text === undefined ? undefined : { text };
}

/** Hugo shows a footnote that only cites itself, and authors list their sources so. We show those that the text cites. */
function citeNotes(body: string): string {
  const marks: string[] = [];
  const text = body.replace(/^(\[\^[^\]\s]+\]):.*(?:\n[ \t]+\S.*)*/gm, (note, mark: string) => {
    const bare = note.trimEnd().slice(0, -mark.length);
    if (!note.trimEnd().endsWith(mark) || body.split(mark, 4).length !== 3) return note;
    marks.push(mark);
    return bare.trimEnd();
  });
  return marks.length > 0 ? `${text.trimEnd()}\n\n${marks.join(" ")}\n` : body;
}

/** Gives a function that turns a page's text into our markdown. */
export function bodyConverter(
  pages: readonly Page[],
  { url }: HugoConfig,
  shortcodes: Shortcodes,
  report: Report,
): (page: Page) => string {
  const find = finder(pages);
  const sections = new Set(pages.map(({ hugo }) => hugo.sections[0]));

  return (page) => {
    const { body, from, linesAbove, hugo } = page;
    const complainAt = complainerFor(page, report);
    const convertOwn = shortcodes.converterFor(page, hugo.format === "html");

    function ref(code: Shortcode, start: number): Converted {
      const [target = "", fragment = ""] = (argOf(code, "path", "0") ?? "").split(/(?=#)/);
      if (target.startsWith("#")) return { text: target };
      const found =
        target || code.args.has("lang") ? find(target || `/${page.stem}`, page, argOf(code, "lang")) : page;
      const section = [target.replace(/^\/|\/$/g, "")].find((one) => sections.has(one));
      if (!found && !section) complainAt(start)(`${code.name} finds no page "${target}"`, "correct the link");
      const path = found?.path ?? (section ? `${hugo.language.prefix}/${section}/` : target);
      const isLink = /(\]\(|\]:|=["']?)\s*$/.test(body.slice(Math.max(0, start - 20), start));
      if (found && !isLink) return { text: (url ?? "/") + path.slice(1) + fragment };
      return { text: (found ? linkTo(found) : path) + fragment };
    }

    function convert(code: Shortcode, start: number): Converted | undefined {
      if (code.name === "ref" || code.name === "relref") return ref(code, start);
      if (code.name === "highlight" && code.inner !== undefined) return highlight(code);
      if (code.name === "param") return param(argOf(code, "0") ?? "", page);
      return BASE_URL.test(shortcodes.templateOf(code.name) ?? "") ? { text: url ?? "/" } : undefined;
    }

    // In HTML, what a shortcode became must get past the converter as it is.
    const held: string[] = [];
    const expanded = expandShortcodes(body, (code, tag, start, end) => {
      const converted = convert(code, start) ?? convertOwn(code, tag, start, end);
      if (hugo.format !== "html" || !(converted.isBlock || converted.text.startsWith(":"))) return converted;
      const mark = `\uE000${held.push(converted.text) - 1}\uE000`;
      return { text: converted.isBlock ? `<p>${mark}</p>` : mark };
    });
    if (hugo.format === "html") {
      const markdown = htmlToMarkdown(expanded, {
        report: (line, cause, fix) => report({ file: from.file, line: linesAbove + line }, cause, fix),
      });
      const restore = (text: string): string =>
        text.replace(/\uE000(\d+)\uE000/g, (_, index) => restore(held.splice(index, 1, "")[0] ?? ""));
      return restore(markdown);
    }
    // A link to a file beside this one works as it is, if both are still side by side.
    return rewriteFileLinks(citeNotes(expanded === body ? body : loosenHtml(expanded, false)), (target) => {
      const found = target.startsWith("@/") ? undefined : find(decodePath(target), page);
      return found && found.file !== posix.join(page.file ?? "", "..", target) ? linkTo(found) : undefined;
    });
  };
}
