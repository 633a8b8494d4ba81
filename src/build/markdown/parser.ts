import type { Root } from "mdast";
import type { Data, PluggableList } from "unified";

export type Parse = (text: string) => Root;

/** Front matter is gone by now, and dollar-math.ts has its own rules for what is a formula. */
const FEATURES = { gfm: true, frontmatter: false, math: false };

// Not named in the import, since its types would add MDX's nodes to every tree in the project.
const NATIVE_PACKAGE: string = "satteri";
type NativePackage = { markdownToMdast(text: string, options: { features: typeof FEATURES }): Root };

let native: Promise<Parse | undefined> | undefined;

/** Some twenty times as quick as remark-parse, with the same tree. Missing where there is no binary for the machine. */
export function nativeParser(): Promise<Parse | undefined> {
  native ??= (import(NATIVE_PACKAGE) as Promise<NativePackage>).then(
    ({ markdownToMdast }): Parse =>
      (text) =>
        markdownToMdast(text, { features: FEATURES }),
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
  const parse = await nativeParser();
  if (parse) return parse;
  const processor = (await import("unified")).unified().use(await remarkParser());
  return (text) => processor.parse(text) as Root;
}

/** Whether plugins have asked for something that only remark-parse can do. */
export const extendsSyntax = ({ micromarkExtensions, fromMarkdownExtensions }: Data): boolean =>
  Boolean(micromarkExtensions?.length || fromMarkdownExtensions?.length);
