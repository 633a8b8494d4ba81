import type { Element, ElementContent, Parents, Root } from "hast";
import { html, raw } from "hono/html";
import type { Processor } from "unified";
import { messageOf } from "../../../common/errors.ts";
import { element, text } from "../../../common/hast.ts";
import type { Config } from "../../../config/schema.ts";
import type { Call } from "../calls.ts";
import { CALL_MARK, findComponent } from "../calls.ts";
import { componentContext } from "../component-context.ts";
import type { RehypeStep } from "../context.ts";
import { contextOf } from "../context.ts";
import { parseFragment } from "../parse-html.ts";

const PHRASING =
  /^(a|abbr|b|bdi|br|button|cite|code|del|dfn|em|i|img|input|ins|kbd|label|mark|math|q|ruby|s|samp|small|span|strong|sub|sup|svg|time|u|var)$/;
const SLOT = "postrider:children";

/** The number of the call that a node opens, or with `/` closes. */
function numberOf(node: ElementContent, sign: "" | "/"): number | undefined {
  const match = node.type === "comment" ? CALL_MARK.exec(node.value) : null;
  return match?.[1] === sign ? Number(match[2]) : undefined;
}

/** Takes a call's closing mark out of a node. It may have got into a list or a paragraph that the call holds. */
function takeClosing(node: ElementContent, number: number): boolean {
  if (node.type !== "element") return false;
  const index = node.children.findIndex((child) => numberOf(child, "/") === number);
  if (index >= 0) node.children.splice(index, 1);
  return index >= 0 || node.children.some((child) => takeClosing(child, number));
}

/** `:::info` and its like with no component. An alert is written as GitHub's, which a later plugin reads. */
function builtIn({ name, attributes: { title = "" }, position }: Call, children: ElementContent[]): Element {
  const made =
    name === "details"
      ? element("details", {}, [element("summary", {}, [text(title || "Details")]), ...children])
      : element("blockquote", {}, [element("p", {}, [text(`[!${name}] ${title}`.trim())]), ...children]);
  return { ...made, position };
}

/** Gives what a component made the place of its call, and puts the call's own nodes where it printed them. */
function settle(parent: Parents, position: Call["position"], children: readonly ElementContent[]): void {
  parent.children = (parent.children as ElementContent[]).flatMap((node) => {
    if (node.type === "comment" && node.value === SLOT) return children;
    node.position = position;
    if (node.type === "element") settle(node, position, children);
    return node;
  });
}

/** Calls the config's components, the innermost first. */
export function rehypeComponents(this: Processor, config: Config): RehypeStep {
  return async (tree, file) => {
    const { calls, report, at, lookups, excused, result } = contextOf(file);
    if (calls.length === 0) return;
    const context = componentContext(this, file, config);

    const fill = async (call: Call, children: ElementContent[]): Promise<ElementContent[]> => {
      const component = findComponent(config.components, call.name);
      if (!component) return [builtIn(call, children)];
      lookups.codeVersion();
      result.hasComponents = true;
      const inner = String(this.stringify({ type: "root", children } as Root)).trim();
      try {
        const made = String(
          await html`${component({ attributes: call.attributes, children: raw(inner), source: call.source }, context)}`,
        );
        // The nodes themselves know their lines. Of several copies, or inside a tag, only the markup will do.
        const [before = "", after, ...more] = inner ? made.split(inner) : [];
        const hasSlot =
          after !== undefined &&
          more.length === 0 &&
          !/<[^>]*$|<(script|style|textarea|title)\b/i.test(before);
        const output = await parseFragment(hasSlot ? `${before}<!--${SLOT}-->${after}` : made);
        settle(output, call.position, children);
        if (!hasSlot) excused.push(inner, call.source);
        return output.children as ElementContent[];
      } catch (error) {
        report.error(
          at({ type: "text", position: call.position }),
          `the component "${call.name}" failed: ${messageOf(error)}`,
          "correct it in the config, or its attributes here",
        );
        return children;
      }
    };

    /** Says whether a call's output was a block. */
    async function visit(parent: Parents): Promise<boolean> {
      const waiting = (parent.children as ElementContent[]).toReversed();
      const done: ElementContent[] = [];
      let hasBlock = false;
      for (let node = waiting.pop(); node; node = waiting.pop()) {
        const number = numberOf(node, "");
        const call = number === undefined ? undefined : calls[number];
        if (number === undefined || !call) {
          // A paragraph cannot hold a block.
          const givesWay = node.type === "element" && (await visit(node)) && node.tagName === "p";
          if (givesWay && node.type === "element") done.push(...node.children);
          else if (numberOf(node, "/") === undefined) done.push(node);
          continue;
        }
        const inside: Root = { type: "root", children: [] };
        for (let next = waiting.pop(); next && numberOf(next, "/") !== number; next = waiting.pop()) {
          inside.children.push(next);
          if (takeClosing(next, number)) break;
        }
        await visit(inside);
        const output = await fill(call, inside.children as ElementContent[]);
        hasBlock ||= output.some((one) => one.type === "element" && !PHRASING.test(one.tagName));
        done.push(...output);
      }
      parent.children = done;
      return hasBlock;
    }
    await visit(tree);
  };
}
