import type { Root } from "hast";
import type { Node } from "unist";
import type { VFile } from "vfile";
import type { Config } from "../../config/schema.ts";
import type { MarkdownCore } from "./core.ts";
import { hasFormulas, parseWithMath } from "./dollar-math.ts";
import { MAX_DEPTH, tooDeep, tooDeepToParse } from "./nesting.ts";
import { nativeParser } from "./parser.ts";
import { type Comment, cutComments, mayHaveComments } from "./percent-comments.ts";
import { parseRawHtml } from "./raw-html.ts";

/** `file` is for plugins. `deepest` is where the text is nested past the limit. */
export type ToTree = (
  body: string,
  file?: VFile,
) => Promise<{ tree: Root; comments: Comment[] } | { deepest: Node }>;

/** From markdown to an HTML tree, by the quickest way that the config and the text allow. All give the same tree. */
export async function createToTree({ remarkPlugins, dollarMath }: Config["markdown"]): Promise<ToTree> {
  let core: MarkdownCore | undefined;
  async function loadCore(): Promise<MarkdownCore> {
    core ??= await (await import("./core.ts")).createCore(remarkPlugins);
    return core;
  }
  const native = remarkPlugins.length > 0 ? undefined : await nativeParser();
  const parse = native?.parse ?? (await loadCore()).parse.bind(core);

  function directly(body: string): Root | undefined {
    const tree = native?.parseToHtmlTree(body);
    // The limit is on markdown's levels, and HTML may have a few less.
    if (!tree || tooDeep(tree, MAX_DEPTH - 5)) return undefined;
    return dollarMath && hasFormulas(body, parse) ? undefined : tree;
  }

  return async (written, file) => {
    let deepest = tooDeepToParse(written, parse);
    if (deepest) return { deepest };
    let [body, comments]: [string, Comment[]] = [written, []];
    if (mayHaveComments(written)) {
      const plain = parse(written);
      deepest = tooDeep(plain);
      if (deepest) return { deepest };
      ({ source: body, comments } = cutComments(
        written,
        dollarMath ? parseWithMath(written, plain, parse) : plain,
      ));
      if (file) file.value = body;
    }
    let tree = directly(body);
    if (!tree) {
      const plain = parse(body);
      deepest = tooDeep(plain);
      if (deepest) return { deepest };
      const syntax = dollarMath ? parseWithMath(body, plain, parse) : plain;
      tree = await (await loadCore()).run(syntax, file ?? body);
    }
    return { tree: await parseRawHtml(tree, body), comments };
  };
}
