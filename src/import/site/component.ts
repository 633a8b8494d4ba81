// A shortcode or tag that only the old blog's own code could render becomes a call of a component.
import { oneLine, shorten } from "../../common/text.ts";
import { componentCall, directiveName } from "../component-call.ts";
import { fence } from "./markup.ts";
import type { Surrounding } from "./surroundings.ts";

export type Shortcode = {
  name: string;
  /** By name, in lower case, or by position: `0`, `1`. */
  args: Map<string, string>;
  /** What stands between its tags, converted. */
  inner?: string;
};

export type Converted = { text: string; isBlock?: boolean };

export type Complain = (cause: string, fix: string) => void;

export const block = (text: string): Converted => ({ text, isBlock: true });

export const argOf = ({ args }: Shortcode, ...names: string[]): string | undefined =>
  names.map((name) => args.get(name)).find(Boolean);

const CODE_NAME =
  /code(?!pen|sandbox)|highlight|prism|syntax|snippet|listing|terminal|console|shell|mermaid|^(pre|cmd|command|output|diff|bash|math|katex|latex)$/i;
const CODE_LINE = /[;{}]$|^\s*(\$ |#include|#!|(def|class|if|for) .*:$)/;

/** Whether the inner text was shown as code. `template` is the shortcode's own, if the site has it. */
export function holdsCode({ name, args, inner = "" }: Shortcode, template = ""): boolean {
  if (/^[ \t]*(```|~~~|::)/m.test(inner)) return false;
  if (/<(pre|code)\b|\bhighlight\s*[.($]|\|\s*highlight\b|transform\.Highlight|```/.test(template))
    return true;
  if (/markdown|RenderString/.test(template)) return false;
  const lines = inner.split("\n").filter((line) => line.trim() && !/^\s*(<|\{[{%])|[}%]\}$/.test(line));
  const isProse = /quot|translat/i.test(name);
  return (
    CODE_NAME.test(name) ||
    (!isProse && (args.has("lang") || args.has("language"))) ||
    (!/<(script|style)\b/.test(inner) &&
      lines.filter((line) => CODE_LINE.test(line)).length * 2 > lines.length)
  );
}

function asCode(code: Shortcode, isInline: boolean): string {
  const { name, inner = "" } = code;
  const isMath = /^(math|katex|latex)$/i.test(name);
  if (isInline && isMath) return `\\(${inner.trim()}\\)`;
  if (isInline) return inner.includes("`") ? `\`\` ${inner} \`\`` : `\`${inner}\``;
  if (isMath) return fence(inner.replace(/^\s*\$\$|\$\$\s*$/g, ""), { language: "math" });
  const stated = argOf(code, "lang", "language", "0")?.match(/^[\w+#-]+$/)?.[0];
  return fence(inner, { language: /mermaid/i.test(name) ? "mermaid" : stated });
}

/** Indented for the eye, it would be code. */
function dedented(inner: string): string {
  const [, indent] = /^(?:[ \t]*\n)*([ \t]+)/.exec(inner) ?? [];
  return indent ? inner.replace(new RegExp(`^${indent}`, "gm"), "") : inner;
}

/** An argument is shown as plain text, so one with markup has to be inner text. */
const MARKUP = /\]\(|\*\*|`.+`|<\/?[a-z][^<>]*>|\n\s*\n/;

/** `isCode` is from `holdsCode`. */
export function asComponent(code: Shortcode, where: Surrounding, isCode: boolean): Converted {
  const inner = code.inner?.trim() ? code.inner : undefined;
  const isInline = where !== "block" && !inner?.trim().includes("\n") && !/^[ \t]*\n/.test(inner ?? "");
  const { marked = [], plain = [] } = Object.groupBy(code.args, ([key, value]) =>
    MARKUP.test(value) && key !== "template" && key !== "alt" ? "marked" : "plain",
  );
  const own = inner && (isCode ? asCode(code, isInline) : dedented(inner));
  const parts = [own ?? [], marked.map(([, value]) => value.trim().replace(/\n[ \t]+/g, "\n"))].flat();
  const label = oneLine(parts.join(" "));
  const isBalanced = isCode || label.split("[").length === label.split("]").length;
  const text = componentCall({
    name: code.name,
    attributes: Object.fromEntries(
      plain.map(([key, value]) => [/^\d+$/.test(key) ? `arg${Number(key) + 1}` : key, value]),
    ),
    body:
      (isInline ? (isBalanced ? label : label.replace(/[[\]]/g, "\\$&")) : parts.join("\n\n")) || undefined,
    isInline,
  });
  return { text, isBlock: !isInline };
}

/** Gives a function that adds a call's name to `names`, and reports its first use in one file. */
export function callReporter(names: Set<string>): (name: string, tag: string, complain: Complain) => void {
  const seen = new Set<string>();
  return (written, tag, complain) => {
    const name = directiveName(written);
    names.add(name);
    if (seen.has(name)) return;
    seen.add(name);
    complain(
      `${shorten(oneLine(tag), 70)} is a call of the component "${name}" now`,
      "write that component in the config, where a plain one stands in for it",
    );
  };
}
