import type { Root as HastRoot } from "hast";
import type { Root } from "mdast";
import type { Data, PluggableList } from "unified";
import { annotate, eachElement } from "./tree.ts";

export type Parse = (text: string) => Root;

export type NativeParser = {
  parse: Parse;
  /** Gives what remark-rehype would make of that tree, several times as fast. */
  parseToHtmlTree(text: string): HastRoot;
};

// Front matter is gone by now, and dollar-math.ts has its own rules for what is a formula.
const OPTIONS = { features: { gfm: { footnotes: { clobberPrefix: "" } }, frontmatter: false, math: false } };

// Not named in the import, since its types would add MDX's nodes to every tree in the project.
const NATIVE_PACKAGE: string = "satteri";
type NativePackage = {
  markdownToMdast(text: string, options: typeof OPTIONS): Root;
  markdownToHast(text: string, options: typeof OPTIONS): HastRoot;
};

/** Mends the few places where the two spell a tree differently. */
function likeRemark(tree: HastRoot): HastRoot {
  eachElement(tree, (node) => {
    const { tagName, properties, data } = node;
    if (tagName === "code" && data) {
      const { meta } = data;
      node.data = undefined;
      if (!meta) return;
      annotate(node, { meta });
      properties.dataMeta = meta;
    } else if (tagName === "a" && "dataFootnoteRef" in properties) properties.dataFootnoteRef = true;
    else if (tagName === "section") properties.dataFootnotes = true;
    else if ((tagName === "td" || tagName === "th") && properties.style)
      node.properties = { align: String(properties.style).replace("text-align: ", "") };
  });
  return tree;
}

let native: Promise<NativeParser | undefined> | undefined;

/** Some twenty times as fast as remark-parse, with the same tree. Missing where there is no binary for the machine. */
export function nativeParser(): Promise<NativeParser | undefined> {
  native ??= import(NATIVE_PACKAGE).then(
    ({ markdownToMdast, markdownToHast }: NativePackage): NativeParser => ({
      parse: (text) => markdownToMdast(text, OPTIONS),
      parseToHtmlTree: (text) => likeRemark(markdownToHast(text, OPTIONS)),
    }),
    () => undefined,
  );
  return native;
}

/** The parser that runs anywhere, and whose syntax plugins can extend. */
export async function remarkParser(): Promise<PluggableList> {
  const modules = await Promise.all([import("remark-parse"), import("remark-gfm")]);
  return modules.map((module) => module.default);
}

/** For those who need no plugins. */
export async function plainParser(): Promise<Parse> {
  const parse = (await nativeParser())?.parse;
  if (parse) return parse;
  const processor = (await import("unified")).unified().use(await remarkParser());
  return (text) => processor.parse(text) as Root;
}

/** Whether plugins have asked for something that only remark-parse can do. */
export const extendsSyntax = ({ micromarkExtensions, fromMarkdownExtensions }: Data): boolean =>
  Boolean(micromarkExtensions?.length || fromMarkdownExtensions?.length);
