import { oneLine, shorten } from "../../common/text.ts";
import { blockOf, highlight } from "./blocks.ts";
import { evaluate, fill, type Scope } from "./expression.ts";
import { type Tag, tokenize } from "./tokens.ts";

export type TemplateTools = Scope & {
  isNunjucks: boolean;
  /** The path that the site's URL ends in. */
  base: string;
  /** The path that `link` or `post_url` leads to, without `base`. */
  pathOf?(tag: "link" | "post_url", target: string): string | undefined;
  /** Gives what stands for a block of markdown in the text. */
  hold(block: string): string;
  report(line: number, cause: string, fix: string): void;
};

const BY_HAND = "write what it stood for in the new file, where the tag is left as it was";

const shown = ({ written }: Tag): string => shorten(oneLine(written), 70);

function linkOf(
  tag: Tag,
  name: "link" | "post_url",
  before: string,
  tools: TemplateTools,
): string | undefined {
  const path = tools.pathOf?.(name, fill(tag.markup, tools) ?? "");
  // Before Jekyll 4, authors had to put the base in front themselves.
  if (path) return before.endsWith(tools.base) ? path : tools.base + path;
  tools.report(tag.line, `${shown(tag)} names no file of the site`, BY_HAND);
  return undefined;
}

function convertTag(tag: Tag, before: string, tools: TemplateTools): string | undefined {
  const { name, markup, inner, line } = tag;
  if (inner && (name === "raw" || name === "verbatim")) return inner.text;
  if (name === "{#" || name === "#" || (inner && name === "comment")) {
    // As an HTML comment, it would be published for the first time.
    tools.report(line, "a template comment was left out", "copy it from the old file if you need it");
    return "";
  }
  if (inner) {
    const code = convertTemplate(inner.text, inner.line, { ...tools, hold: (block) => block });
    return tools.hold(highlight(markup, code));
  }
  if (tools.pathOf && (name === "link" || name === "post_url")) return linkOf(tag, name, before, tools);

  const block = blockOf(name, markup, tools);
  if (block && name === "gist")
    tools.report(line, `${shown(tag)} became a link`, "paste its code to show it");
  const text = name === "{{" ? evaluate(markup, tools) : block && tools.hold(block);
  if (text === undefined && !/^(end|else$|elsif$|elif$|when$)/.test(name))
    tools.report(line, `${shown(tag)} was not evaluated`, BY_HAND);
  return text;
}

/** Replaces the tags that we know. Each other one is reported, and stays as it was written. */
export function convertTemplate(text: string, firstLine: number, tools: TemplateTools): string {
  const parts: string[] = [];
  let trimsNext = false;
  for (const token of tokenize(text, firstLine, tools.isNunjucks)) {
    if (typeof token === "string") {
      parts.push(trimsNext ? token.trimStart() : token);
      continue;
    }
    const converted = convertTag(token, parts.slice(-2).join(""), tools);
    if (converted !== undefined && token.trimsBefore) parts.push(parts.pop()?.trimEnd() ?? "");
    trimsNext = converted !== undefined && token.trimsAfter;
    parts.push(converted ?? token.written);
  }
  return parts.join("");
}
