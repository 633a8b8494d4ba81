// Some authors keep a part of a post in a JSX file beside it. If that is only markup, MDX can hold it as it is.
import { posix } from "node:path";
import type { Parse } from "../../build/markdown/parser.ts";

/** `read` gives the text of a file of the site. `parse` reads MDX, on machines where that can be done. */
export type Sources = { read(name: string): string | undefined; parse?: Parse };

const IMPORT = /^import\s+([\w\s,{}]+?)\s*from\s+["'](\.[^"'\n]+)["']/gm;
const BARE_CALL = /^<([A-Z]\w*)(?:\s+client:\w+(?:="\w*")?)?\s*\/>[ \t]*$/gm;

/** What a component returns, if it takes no arguments and does nothing else. */
function markupOf(name: string, script: string, parse: Parse): string | undefined {
  const opening = String.raw`function ${name}\(\)\s*\{\s*return|const ${name}\s*=\s*\(\)\s*=>`;
  const [, indent = "", markup] =
    new RegExp(
      String.raw`^export (?:default )?(?:${opening})\s*\(\n([ \t]+)(<.*?>)\n[ \t]*\);?\n(?:\}|$)`,
      "ms",
    ).exec(`${script}\n`) ?? [];
  const text = markup?.replaceAll(`\n${indent}`, "\n");
  // Markup that computes, or that has a picture of its own, would lose more here than it gains.
  if (!text || /=>|\bsrc=\{/.test(text)) return undefined;
  try {
    parse(text);
    return text;
  } catch {
    return undefined;
  }
}

/** `prose` is the MDX of the file `name`, without its code. */
export function inlineMarkup(prose: string, name: string, { read, parse }: Sources): string {
  const files = new Map(
    [...prose.matchAll(IMPORT)].flatMap(([, names = "", path = ""]) =>
      names.split(/\W+/).map((one) => [one, posix.join(posix.dirname(name), path)] as const),
    ),
  );
  return prose.replace(BARE_CALL, (written, tag: string) => {
    const file = files.get(tag)?.replace(/\.[jt]sx$/, "");
    const script = file && (read(`${file}.tsx`) ?? read(`${file}.jsx`));
    const markup = script && parse && markupOf(tag, script, parse);
    return markup ? `\n${markup}\n` : written;
  });
}
