import type { Element, ElementContent, ElementData, Nodes, Parents, Properties, Text } from "hast";

export function element(
  tagName: string,
  properties: Properties = {},
  children: ElementContent[] = [],
): Element {
  return { type: "element", tagName, properties, children };
}

export function text(value: string): Text {
  return { type: "text", value };
}

export function isElement<Tag extends string>(
  node: Nodes | undefined,
  ...tags: Tag[]
): node is Element & { tagName: Tag } {
  return node?.type === "element" && (tags as string[]).includes(node.tagName);
}

export function isHeading(node: Nodes | undefined): node is Element & { tagName: `h${number}` } {
  return node?.type === "element" && /^h[1-6]$/.test(node.tagName);
}

export function isBlank(node: Nodes): boolean {
  return node.type === "comment" || (node.type === "text" && !node.value.trim());
}

export function classesOf(node: Element): string[] {
  const { className } = node.properties;
  return Array.isArray(className) ? className.map(String) : [];
}

/** The one child that is not blank, if there is just one. */
export function onlyChild({ children }: Element): ElementContent | undefined {
  const first = children.find((child) => !isBlank(child));
  return first === children.findLast((child) => !isBlank(child)) ? first : undefined;
}

/** The node, or the content of a `pre`, if it is code in this language. */
export function codeOfLanguage(node: Element, language: string): Element | undefined {
  const code = node.tagName === "pre" ? node.children[0] : node;
  const matches = (name: string): boolean => name.toLowerCase() === `language-${language}`;
  return isElement(code, "code") && classesOf(code).some(matches) ? code : undefined;
}

/** Replaces a node where it stands. It keeps its position in the file. */
export function become(node: Element, { tagName, properties, children }: Element): void {
  Object.assign(node, { tagName, properties, children, data: undefined });
}

/** Calls `visitor` on each element in document order; "skip" leaves out its children. */
export function eachElement(parent: Parents, visitor: (node: Element, parent: Parents) => unknown): void {
  for (const child of parent.children) {
    if (child.type === "element" && visitor(child, parent) !== "skip") eachElement(child, visitor);
  }
}

/** A deep copy without positions, several times quicker than `structuredClone`. */
export function copyTree<Node extends Nodes>(node: Node): Node {
  if (node.type === "element") {
    return {
      ...node,
      position: undefined,
      properties: { ...node.properties },
      children: node.children.map(copyTree),
    };
  }
  return node.type === "root" ? { ...node, children: node.children.map(copyTree) } : { ...node };
}

/** What a reader would read: no scripts, styles or footnote marks, and a formula as its TeX. */
export function textOf(node: Nodes): string {
  if (node.type === "text") return node.value;
  if (!("children" in node) || isElement(node, "script", "style")) return "";
  if (node.type === "element" && "dataFootnoteRef" in node.properties) return "";
  if (isElement(node, "semantics") && isElement(node.children.at(-1), "annotation"))
    return textOf(node.children.at(-1) as Element);
  if (isElement(node, "math") && node.properties.alttext) return String(node.properties.alttext);
  // KaTeX draws a formula beside its MathML.
  if (isElement(node, "span") && classesOf(node)[0] === "katex-html") return "";
  let value = "";
  for (const child of node.children) value += textOf(child);
  return value;
}

/** Leaves a note on an element for a later step. */
export function annotate(node: Element, data: Partial<ElementData>): void {
  node.data = { ...node.data, ...data } as ElementData;
}
