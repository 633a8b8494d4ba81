import type { Parents } from "hast";
import { eachElement } from "../../common/hast.ts";
import { decodePath } from "../../common/paths.ts";

const ID_LISTS = new Set(
  `ariaLabelledBy ariaDescribedBy ariaControls ariaDetails ariaOwns ariaFlowTo ariaErrorMessage
   ariaActiveDescendant htmlFor headers form list popoverTarget`.split(/\s+/),
);

export function idsIn(tree: Parents): Set<string> {
  const ids = new Set<string>();
  eachElement(tree, ({ properties }) => properties.id && ids.add(String(properties.id)));
  return ids;
}

/** Takes `base`, or the first of `base-1`, `base-2`, … that is free. */
export function claimId(base: string, taken: Set<string>): string {
  let id = base;
  for (let count = 1; taken.has(id); count++) id = `${base}-${count}`;
  taken.add(id);
  return id;
}

/** Renames every id and all that refers to it. A link to an id that is not here leads to `page` instead. */
export function prefixIds(tree: Parents, prefix: string, page = ""): void {
  const ids = idsIn(tree);
  const has = (id: string): boolean => ids.has(id) || ids.has(decodePath(id));
  eachElement(tree, ({ properties }) => {
    for (const name in properties) {
      const value = properties[name];
      if (!value) continue;
      if (name === "id") properties.id = prefix + value;
      else if (ID_LISTS.has(name)) {
        const kept = String(value)
          .split(/[\s,]+/)
          .filter(has);
        properties[name] = kept.map((id) => prefix + id).join(" ") || undefined;
      } else if (typeof value !== "string") continue;
      else if ((name === "href" || name === "xLinkHref") && value.startsWith("#")) {
        properties[name] = has(value.slice(1)) ? `#${prefix}${value.slice(1)}` : page + value;
      } else if (value.includes("url(")) {
        properties[name] = value.replace(/(url\(["']?#)([^"')]+)/g, (whole, start: string, id: string) =>
          has(id) ? start + prefix + id : whole,
        );
      }
    }
  });
}
