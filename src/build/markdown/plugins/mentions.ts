import type { ElementContent, Parents, Root } from "hast";
import { eachElement, element, isElement, text, textOf } from "../../../common/hast.ts";
import { guessedProfile } from "../../../manifest/manifest.ts";
import { contextOf, type RehypeStep } from "../context.ts";

const MENTION = /(?<![\w/@.=-])@(\w+(?:[.-]+\w+)*@(?:[\p{L}\d-]+\.)+[\p{L}\d-]*[\p{L}\d](?::\d{1,5})?)/u;

/** Nobody is mentioned by being quoted or by appearing in code. */
export const SILENT = ["a", "code", "pre", "kbd", "samp", "blockquote", "script", "style", "math", "svg"];

/** GFM has read the end of `@name@host` as a mail address. This makes one text of it again. */
function undoMailLinks(children: readonly ElementContent[]): ElementContent[] {
  const joined: ElementContent[] = [];
  for (const child of children) {
    const last = joined.at(-1);
    const isMail = isElement(child, "a") && child.properties.href === `mailto:${textOf(child)}`;
    if (last?.type === "text" && (child.type === "text" || (isMail && last.value.endsWith("@"))))
      last.value += textOf(child);
    else joined.push(child);
  }
  return joined;
}

function mentionLink(handle: string): ElementContent {
  const name = element("span", {}, [text(handle.slice(0, handle.indexOf("@")))]);
  return element("a", { href: guessedProfile(handle), className: ["mention"], title: `@${handle}` }, [
    text("@"),
    name,
  ]);
}

/** Links each `@name@host`, and gives the handles without their first @. */
function linkMentions(tree: Root): string[] {
  const handles = new Map<string, string>();
  const link = (parent: Parents): void => {
    parent.children = undoMailLinks(parent.children as ElementContent[]).flatMap((child) => {
      if (child.type !== "text" || !child.value.includes("@")) return child;
      return child.value.split(MENTION).map((part, index) => {
        if (index % 2 === 0) return text(part);
        const handle = handles.get(part.toLowerCase()) ?? part;
        handles.set(part.toLowerCase(), handle);
        return mentionLink(handle);
      });
    });
  };
  eachElement(tree, (node) => (SILENT.includes(node.tagName) ? "skip" : link(node)));
  return [...handles.values()];
}

/** Only a note mentions people. In any other text a handle is plain, and no mail address. */
export function rehypeMentions(): RehypeStep {
  return (tree, file) => {
    const context = contextOf(file);
    if (context.input.isNote) context.result.mentions = linkMentions(tree);
    else if (/@\w[\w.-]*@/.test(context.input.body))
      eachElement(tree, (node) => {
        node.children = undoMailLinks(node.children);
      });
  };
}
