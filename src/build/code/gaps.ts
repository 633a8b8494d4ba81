// Colours may come from another thread. A page is written out with gaps for them, so that no tree has to wait.
import type { ElementContent } from "hast";
import { stringify } from "../markdown/stringify.ts";

/** No text can hold this by chance. It never reaches the output. */
const MARK = `\0${Math.random()}\0`;
const GAP = new RegExp(`${MARK}(\\d+)${MARK}`, "g");

export type Gaps = {
  /** A node that stands for these, which must hold no ids or URLs: later steps do not see them. */
  leave(nodes: Promise<ElementContent[]>): ElementContent[];
  /** Waits for them all, and gives a function that fills them into HTML. */
  filler(): Promise<(html: string) => string>;
};

export function createGaps(): Gaps {
  const contents: Promise<string>[] = [];
  return {
    leave(nodes) {
      const html = nodes.then((children) => stringify({ type: "root", children }));
      // A failure is met in `filler`, which may be called much later.
      html.catch(() => {});
      return [{ type: "raw", value: MARK + (contents.push(html) - 1) + MARK }];
    },
    async filler() {
      const filled = await Promise.all(contents);
      return (html) => html.replace(GAP, (_, index: string) => filled[Number(index)] ?? "");
    },
  };
}
