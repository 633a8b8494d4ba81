import { readFileSync } from "node:fs";
import type { Assembled } from "../build/assemble.ts";
import { fileOf } from "../build/content/document.ts";
import { tagsIn } from "../build/markdown/tags.ts";
import { decodeText } from "../common/decode.ts";
import { type Diagnostic, reporterFor } from "../common/diagnostic.ts";
import { decodePath, fileOfPath, filesAnswering } from "../common/paths.ts";
import { suggest } from "../common/suggest.ts";

/** Generators differ in the punctuation that they keep in a heading's id. */
const lettersOf = (id: string): string => id.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** Reports links to a place that the page, as the theme made it, does not have. */
export function checkAnchors({ site, entries }: Assembled, diagnostics: Diagnostic[]): void {
  const movedTo = new Map<string, string>();
  for (const { document, identity } of entries) {
    for (const path of [...document.aliases, ...identity.formerPaths]) {
      movedTo.set(fileOfPath(path), fileOfPath(document.path));
    }
  }
  // A former URL gives way to the page that stands there now.
  for (const { document } of entries) movedTo.delete(fileOfPath(document.path));

  const known = new Map<string, Set<string>>();
  function idsAt(path: string): Set<string> | undefined {
    const asked = filesAnswering(path).find((name) => site.files.has(name)) ?? "";
    const name = movedTo.get(asked) ?? asked;
    const file = site.files.get(name);
    if (!file || !/\.html?$/i.test(name)) return undefined;
    if (!known.has(name)) {
      const data = "data" in file ? file.data : readFileSync(file.copyOf);
      const ids = tagsIn(typeof data === "string" ? data : decodeText(data).text).flatMap(
        ({ name: tag, attributes }) => [
          attributes.get("id"),
          tag === "a" ? attributes.get("name") : undefined,
        ],
      );
      known.set(name, new Set(ids.filter((id) => id !== undefined)));
    }
    return known.get(name);
  }

  for (const { document, rendered } of entries) {
    for (const link of rendered.links) {
      // What follows :~: selects text, and browsers know "top" by themselves.
      const fragment = decodePath(link.fragment ?? "").split(":~:")[0];
      if (!fragment || fragment.toLowerCase() === "top") continue;
      const ids = idsAt(link.path);
      if (!ids || ids.has(fragment) || ids.has(link.fragment ?? "")) continue;
      const meant = [...ids].find((id) => lettersOf(id) === lettersOf(fragment)) ?? suggest(fragment, ids);
      reporterFor(fileOf(document.source), diagnostics).error(
        link,
        `${link.path === document.path ? "this page" : decodePath(link.path)} has no anchor "#${fragment}"`,
        meant ? `did you mean "#${meant}"?` : "link to one of its headings, or leave the anchor out",
      );
    }
  }
}
