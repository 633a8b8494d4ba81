// Prose that the parser has taken for markup.

import type { Delete, Html, Nodes, Parents } from "mdast";
import { escapeText } from "../../../common/escape.ts";
import type { RemarkStep } from "../context.ts";
import { eachNode } from "../reparse.ts";

const OPENING_TAG = /<([a-z][\w:.-]*)((?:\s[^<>=]*)?)(?<!\/)>/gi;
/** Elements that need no end, or that people leave open. */
const MAY_STAY_OPEN =
  /^(area|base|br|col|embed|hr|img|input|link|meta|param|source|track|wbr|p|li|d[dt]|t[dhr]|t(body|head|foot)|option|colgroup|caption|r[pt]|html|head|body|center|div|span|font|[abiu]|em|strong|small|big|su[bp]|code|pre|table|[ou]l|blockquote|details|h\d)$/i;
const NEVER_A_TYPE = /^(br|hr|img|p|li)$/i;

/** GitHub strikes between single tildes too, but `3~5 min at 70~80` means ranges, and `~5` an estimate. */
function isMeantAsTildes({ position }: Delete, source: string): boolean {
  const [start = 0, end = 0] = [position?.start.offset, position?.end.offset];
  if (source[start] !== "~" || source[start + 1] === "~") return false;
  return (
    /[\p{L}\p{N}]/u.test((source[start - 1] ?? "") + (source[end] ?? "")) ||
    /[\d/$€£]/.test(source[start + 1] ?? "")
  );
}

/** A tag with no attribute values that nothing closes, such as that of `Vec<String>` or `<your name>`, is text. */
function showPlaceholders(node: Html, source: string, closed: ReadonlySet<string>): Nodes {
  if (/<(!--|script|style|svg|math)\b/i.test(node.value) && /-->|<\//.test(node.value)) return node;
  const followsWord = /\w/.test(source[(node.position?.start.offset ?? 0) - 1] ?? "");
  const isText = (name: string): boolean =>
    !closed.has(name.toLowerCase()) &&
    (!MAY_STAY_OPEN.test(name) || (followsWord && /^[A-Z]/.test(name) && !NEVER_A_TYPE.test(name)));
  const value = node.value.replace(OPENING_TAG, (tag, name: string) =>
    isText(name) ? escapeText(tag) : tag,
  );
  return value === escapeText(node.value) ? { ...node, type: "text" } : { ...node, value };
}

export function remarkProse(): RemarkStep {
  return (tree, file) => {
    const source = String(file);
    let closed: Set<string> | undefined;
    function mend(node: Nodes, parent: Parents): Nodes[] {
      if ("children" in node) visit(node);
      if (node.type === "delete" && isMeantAsTildes(node, source))
        return [{ type: "text", value: "~" }, ...node.children, { type: "text", value: "~" }];
      if (node.type !== "html") return [node];
      if (!closed) {
        const found = new Set<string>();
        eachNode(tree, (one) => {
          if (one.type === "html")
            for (const [, name = ""] of one.value.matchAll(/<\/([\w:.-]+)/g)) found.add(name.toLowerCase());
        });
        closed = found;
      }
      const shown = showPlaceholders(node, source, closed);
      return [
        shown.type === "text" && /^(root|blockquote|listItem)$/.test(parent.type)
          ? { type: "paragraph", children: [shown] }
          : shown,
      ];
    }
    function visit(parent: Parents): void {
      const needsMending = parent.children.some(({ type }) => type === "html" || type === "delete");
      if (needsMending)
        parent.children = parent.children.flatMap((child) => mend(child, parent)) as Parents["children"];
      else for (const child of parent.children) if ("children" in child) visit(child);
    }
    if (/[<~]/.test(source)) visit(tree);
  };
}
