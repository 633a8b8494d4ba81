// The shortcodes that a site or its theme defines.
import { globSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import { decodePath, folderOfPath, isExternal } from "../../../common/paths.ts";
import type { ImportedFile, ReadOptions } from "../../model.ts";
import { readPost } from "../../source-text.ts";
import { asComponent, type Converted, callReporter, holdsCode, type Shortcode } from "../component.ts";
import { destination } from "../markup.ts";
import { MEDIA, pictureFinder } from "../pictures.ts";
import { surroundingsIn } from "../surroundings.ts";
import { isPublic, type OldPage } from "./pages.ts";
import { complainerFor, convertCommon } from "./shortcodes.ts";

/** `tag` is the opening tag as written. `start` and `end` are the offsets of the whole call in the body. */
export type Convert = (code: Shortcode, tag: string, start: number, end: number) => Converted;

export type Shortcodes = {
  /** The components that were called so far. */
  names: Set<string>;
  templateOf(name: string): string | undefined;
  converterFor(page: OldPage, isHtml?: boolean): Convert;
};

/** The template of a shortcode for private notes. Hugo makes it name `.Inner`, though it shows none of it. */
const showsNothing = (template: string): boolean =>
  !template
    .replace(/\{\{-?\s*(?:\/\*.*?\*\/|(?:\$\w*\s*:=|if|with)\s*\.Inner|end)\s*-?\}\}|\{#.*?#\}/gs, "")
    .trim();

export function openShortcodes(
  pages: readonly OldPage[],
  statics: readonly ImportedFile[],
  { source, report }: ReadOptions,
): Shortcodes {
  const names = new Set<string>();
  // The site's own come last, and win.
  const templates = new Map(
    ["themes/*/", ""]
      .flatMap((top) => globSync(`${top}{layouts,templates}/{_,}shortcodes/**/*.*`, { cwd: source }))
      .filter((name) => statSync(join(source, name), { throwIfNoEntry: false })?.isFile())
      .map((name) => [
        name.replaceAll("\\", "/").replace(/^.*?shortcodes\/|\..*$/g, ""),
        readPost(join(source, name), report),
      ]),
  );
  const findPicture = pictureFinder([
    ...statics.map(({ file }) => file.slice("public/".length)),
    ...pages
      .filter(isPublic)
      .flatMap(({ path, resources }) =>
        resources.map(({ name }) => decodePath(folderOfPath(path)).slice(1) + name),
      ),
  ]);

  function converterFor(page: OldPage, isHtml?: boolean): Convert {
    const [complainAt, around] = [complainerFor(page, report), surroundingsIn(page.body, isHtml)];
    const noteCall = callReporter(names);
    const resources = new Map(page.resources.map(({ name, absolute }) => [name, absolute]));
    // Hugo finds a bundle's files in any letter case.
    const spellings = new Map(page.resources.map(({ name }) => [name.toLowerCase(), name]));
    const located = (value: string): string =>
      resources.has(posix.normalize(value))
        ? value
        : (spellings.get(value.toLowerCase()) ?? findPicture(value, page.path) ?? value);

    /** The text of a bundle's file that the shortcode showed as code. */
    function shownFile(code: Shortcode): string | undefined {
      const name = [...code.args.values()].find((value) => resources.has(value) && !MEDIA.test(value));
      if (!name || isExternal(name) || !holdsCode(code, templates.get(code.name))) return undefined;
      const text = readPost(resources.get(name) ?? "", report);
      return text?.includes("\0") ? undefined : text;
    }

    return (written, tag, start, end) => {
      const code = {
        ...written,
        args: new Map([...written.args].map(([key, value]) => [key, located(value)])),
      };
      const common = convertCommon(code);
      if (common) return common;
      const where = around(start, end);
      if (where === "code" || where === "address") {
        complainAt(start)(
          `${tag} stays as it was written, since no component can stand there`,
          "write its result",
        );
        const whole = page.body.slice(start, end);
        return { text: where === "code" ? whole : destination(whole).replaceAll('"', "%22") };
      }
      const template = templates.get(code.name);
      if (code.inner !== undefined && template !== undefined && showsNothing(template)) {
        complainAt(start)(
          `${tag} showed nothing, so its text was left out`,
          "nothing, if it was a private note",
        );
        return { text: "" };
      }
      noteCall(code.name, tag, complainAt(start));
      const file = code.inner === undefined ? shownFile(code) : undefined;
      if (file) return asComponent({ ...code, inner: file }, where, true);
      return asComponent(code, where, holdsCode(code, template));
    };
  }
  return { names, templateOf: (name) => templates.get(name), converterFor };
}
