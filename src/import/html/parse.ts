import type { Root } from "hast";
import { fromParse5 } from "hast-util-from-parse5";
import { defaultTreeAdapter, parse } from "parse5";
import { VFile } from "vfile";
import { element, isElement, text } from "../../common/hast.ts";
import type { HtmlOptions } from "./options.ts";

/** Under the build's own limit. The parser's time grows with the square of the depth. */
const MAX_DEPTH = 150;

class TooDeep extends Error {}

/** HTML that is nested too deeply is reported, and becomes a block of code. */
export function parseHtml(html: string, { report }: HtmlOptions = {}): Root {
  let depth = 0;
  let line = 1;
  const treeAdapter: typeof defaultTreeAdapter = {
    ...defaultTreeAdapter,
    onItemPush({ sourceCodeLocation }) {
      line = sourceCodeLocation?.startLine ?? line;
      if (++depth > MAX_DEPTH + 2) throw new TooDeep();
    },
    onItemPop: () => void depth--,
  };
  // As a document: the parser takes quadratic time to hand over a long fragment.
  const page = `<!doctype html><body>${html}`;
  try {
    const tree = fromParse5(
      parse(page, { treeAdapter, sourceCodeLocationInfo: true, scriptingEnabled: false }),
      { file: new VFile(page) },
    ) as Root;
    const body = tree.children
      .find((node) => isElement(node, "html"))
      ?.children.find((node) => isElement(node, "body"));
    return { type: "root", children: body?.children ?? [] };
  } catch (error) {
    if (!(error instanceof TooDeep)) throw error;
    report?.(
      line,
      `the HTML is nested more than ${MAX_DEPTH} levels deep, and was kept as code`,
      "close its open tags",
    );
    return { type: "root", children: [element("pre", { dataLang: "html" }, [text(html)])] };
  }
}
