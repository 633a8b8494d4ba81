import type { Root } from "mdast";
import { type Pluggable, type PluggableList, type Processor, unified } from "unified";

export type Parse = (text: string) => Root;

// Front matter is gone by now, and dollar-math.ts has its own rules for what is a formula.
const OPTIONS = { features: { gfm: true, frontmatter: false, math: false } };

// Not named in the import, since its types would add MDX's nodes to every tree in the project.
const NATIVE_PACKAGE: string = "satteri";
type NativePackage = Record<
  "markdownToMdast" | "mdxToMdast",
  (text: string, options: typeof OPTIONS) => Root
>;

const loadNative = (): Promise<NativePackage | undefined> => import(NATIVE_PACKAGE).catch(() => undefined);

export async function mdxParser(): Promise<Parse | undefined> {
  const native = await loadNative();
  return native && ((text) => native.mdxToMdast(text, OPTIONS));
}

/** Some twenty times as fast as remark-parse, with the same tree. Missing where there is no binary for the machine. */
export async function nativeParser(): Promise<Pluggable | undefined> {
  const native = await loadNative();
  if (!native) return undefined;
  return function remarkSatteri(this: Processor): void {
    this.parser = (text) => native.markdownToMdast(text, OPTIONS);
  };
}

/** The parser that runs anywhere, and whose syntax plugins can extend. */
export async function remarkParser(): Promise<Pluggable> {
  const modules = await Promise.all([import("remark-parse"), import("remark-gfm")]);
  return { plugins: modules.map((module) => module.default) };
}

/** For those who need no plugins. */
export async function plainParser(): Promise<Parse> {
  const processor = unified().use([(await nativeParser()) ?? (await remarkParser())]);
  return (text) => processor.parse(text) as Root;
}

/** satteri, unless it has no binary for this machine, or a plugin extends the syntax or names a parser. */
export async function parserFor(remarkPlugins: PluggableList): Promise<Pluggable> {
  const native = await nativeParser();
  const trial = unified().use(remarkPlugins).freeze();
  const { micromarkExtensions, fromMarkdownExtensions } = trial.data();
  const needsRemark = trial.parser || micromarkExtensions?.length || fromMarkdownExtensions?.length;
  return native && !needsRemark ? native : remarkParser();
}
