import type { ElementContent, Parents } from "hast";
import { eachElement, element, isElement, text } from "../../../common/hast.ts";
import type { RehypeStep } from "../context.ts";
import { isVerbatim } from "../text-runs.ts";

const BLOCK_ID = /\s\^([a-z\d-]+)\s*$/i;
const MARK = /(?<![=\\])==(?!=)/;

/** A pair may have emphasis or a link between its marks. */
function highlight(parent: Parents): void {
  const done: ElementContent[] = [];
  let opened: number | undefined;
  for (const child of parent.children as ElementContent[]) {
    const parts = child.type === "text" ? child.value.split(MARK) : [];
    if (parts.length < 2) done.push(child);
    else
      for (const [index, value] of parts.entries()) {
        if (index > 0 && opened !== undefined && !/\s$/.test(parts[index - 1] ?? "")) {
          done.push(element("mark", {}, done.splice(opened).slice(1)));
          opened = undefined;
        } else if (index > 0) {
          if (!/^\s/.test(value)) opened = done.length;
          done.push(text("=="));
        }
        done.push({ ...text(value), position: child.position });
      }
  }
  parent.children = done;
}

/** `==highlights==`, and the `^ids` that end a block. */
export function rehypeObsidian(): RehypeStep {
  return (tree) =>
    eachElement(tree, (node) => {
      if (isVerbatim(node)) return "skip";
      highlight(node);
      const last = node.children.at(-1);
      const id = isElement(node, "p", "li") && last?.type === "text" && BLOCK_ID.exec(last.value)?.[1];
      if (!id || last?.type !== "text") return undefined;
      last.value = last.value.replace(BLOCK_ID, "");
      node.properties.id ??= id.toLowerCase();
      return undefined;
    });
}
