import type { Element, Parents } from "hast";
import type { RenderContext } from "../context.ts";
import type { Languages } from "./languages.ts";

const INSIDE = /(?<=\S)\{:([\w+#-]{1,40})\}$/;
const SHEBANG = /^#!([\w+#-]{1,40}) (?=\S)/;
const AFTER = /^\{(?::|\.|: ?\.)(?:language-)?([\w+#-]{1,40}) ?\}/;

/**
 * Removes the mark from `` `x{:js}` ``, `` `x`{:js} ``, `` `x`{.js} `` or `` `#!js x` ``, and gives the
 * language. Only a known language counts, since `{:ok}` and `0x{:x}` are code themselves.
 */
export function takeInlineLanguage(
  code: Element,
  parent: Parents,
  languages: Languages,
  { report, at }: RenderContext,
): string | undefined {
  const [content, more] = code.children;
  if (content?.type !== "text" || more) return undefined;
  const next = parent.children[parent.children.indexOf(code) + 1];
  if (!(next?.type === "text" && next.value.startsWith("{")) && !/^#!|\}$/.test(content.value))
    return undefined;
  for (const [node, pattern] of [
    [next, AFTER],
    [content, INSIDE],
    [content, SHEBANG],
  ] as const) {
    if (node?.type !== "text") continue;
    const name = pattern.exec(node.value)?.[1]?.toLowerCase();
    // `x={:d}` is far more often a format string than D.
    if (!name || (pattern === INSIDE && name === "d")) continue;
    if (languages.find(name)) {
      node.value = node.value.replace(pattern, "");
      return name;
    }
    const meant = name.length > 5 && languages.suggest(name);
    if (meant) report.warning(at(code), `the code language "${name}" is unknown`, `did you mean ${meant}?`);
  }
  return undefined;
}
