import type { Parents } from "hast";
import { eachElement } from "../../../common/hast.ts";
import { contextOf, type RehypeStep } from "../context.ts";
import { claimId } from "../ids.ts";

/** The second use of `[^n]` and the first of `[^n-2]` are both given the id `fnref-n-2`. */
function separateFootnoteMarks(tree: Parents, taken: Set<string>): void {
  const seen = new Set<string>();
  const renamed = new Map<string, string>();
  let note = "";
  eachElement(tree, ({ tagName, properties }) => {
    const id = String(properties.id);
    if ("dataFootnoteRef" in properties) {
      if (seen.has(id)) {
        properties.id = claimId(id, taken);
        renamed.set(`${properties.href} #${id}`, `#${properties.id}`);
      }
      seen.add(id);
    } else if (tagName === "li" && properties.id) note = id;
    else if ("dataFootnoteBackref" in properties)
      properties.href = renamed.get(`#${note} ${properties.href}`) ?? properties.href;
  });
}

/** Gives each footnote mark an id of its own. */
export function rehypeFootnoteIds(): RehypeStep {
  return (tree, file) => {
    const { ids } = contextOf(file);
    if (ids.has("footnote-label")) separateFootnoteMarks(tree, ids);
  };
}
