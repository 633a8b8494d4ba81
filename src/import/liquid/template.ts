import { oneLine, shorten } from "../../common/text.ts";
import { asComponent, type Complain, holdsCode, type Shortcode } from "../site/component.ts";
import { destination } from "../site/markup.ts";
import { type Surrounding, surroundingsIn } from "../site/surroundings.ts";
import { withoutMargin } from "../site/tree/shortcodes.ts";
import { blockOf, highlight, type Parameters, parametersOf } from "./blocks.ts";
import { evaluate, fill, lookUp, type Scope } from "./expression.ts";
import { LOGIC, runLogic } from "./logic.ts";
import { parseTemplate, type Tag, type Token } from "./tokens.ts";

export type TemplateTools = Scope & {
  isNunjucks: boolean;
  isHtml: boolean;
  /** The path that the site's URL ends in. */
  base: string;
  /** The path that `link` or `post_url` leads to, without `base`. */
  pathOf?(tag: "link" | "post_url", target: string): string | undefined;
  /** The text of a file that the page includes. */
  include(name: string, isRelative: boolean): string | undefined;
  /** The address of the picture that an argument names, or else the argument. */
  locate(value: string): string;
  /** Gives what stands for a piece of markdown in the text. */
  hold(markdown: string, isInline?: boolean): string;
  /** For converted text, which may be HTML and may have what `hold` gave. */
  toMarkdown(text: string): string;
  noteCall(name: string, tag: string, complain: Complain): void;
  report(line: number, cause: string, fix: string): void;
};

/** The state of one text's conversion. `budget` is shared with its includes, and bounds what loops make. */
type Run = TemplateTools & {
  text: string;
  around(start: number, end: number): Surrounding;
  depth: number;
  budget: { characters: number };
};

const MAX_INCLUDE_DEPTH = 5;
const MAX_CHARACTERS = 20_000_000;
const INCLUDE = /^(include(_cached|_relative)?|render|renderFile)$/;

const shown = ({ written }: Tag): string => shorten(oneLine(written), 70);

function linkOf(tag: Tag, name: "link" | "post_url", before: string, run: Run): string | undefined {
  const path = run.pathOf?.(name, fill(tag.markup, run) ?? "");
  // Before Jekyll 4, authors had to put the base in front themselves.
  return path && (before.endsWith(run.base) ? path : run.base + path);
}

function call(code: Shortcode, tag: Tag, isCode: boolean, run: Run): string {
  const { text, isBlock } = asComponent(code, run.around(tag.start, tag.end), isCode);
  return run.hold(text, !isBlock);
}

/** It stays in the file, as an argument that the plain component does not show. */
function keepUnevaluated(tag: Tag, run: Run): string {
  const [where, whole] = [run.around(tag.start, tag.end), run.text.slice(tag.start, tag.end)];
  const cause = `${shown(tag)} ${/^(link|post_url)$/.test(tag.name) ? "names no file of the site" : "was not evaluated"}`;
  run.report(tag.line, cause, "write what it stood for in the new file, where the tag is kept");
  if (where === "code") return whole;
  if (where === "address")
    return destination(whole).replace(
      /["'{}]|%(?![\dA-F]{2})/g,
      (mark) => `%${mark.charCodeAt(0).toString(16)}`,
    );
  run.noteCall("liquid", tag.written, () => {});
  return call({ name: "liquid", args: new Map([["template", whole]]) }, tag, false, run);
}

function shortcodeOf(name: string, { listed, named }: Parameters, inner?: string): Shortcode {
  const pairs = [...Object.entries(listed), ...Object.entries(named)];
  return { name, args: new Map(pairs.map(([key, value]) => [key.toLowerCase(), value])), inner };
}

/** An include's own words come along if it takes no arguments and nothing in it is unknown. */
function convertInclude(
  tag: Tag,
  { listed: [file = "", ...listed], named }: Parameters,
  run: Run,
): string | undefined {
  if (run.depth >= MAX_INCLUDE_DEPTH) return undefined;
  const hasArguments = listed.length > 0 || Object.keys(named).length > 0;
  const text = hasArguments ? undefined : run.include(file, tag.name === "include_relative");
  const where = run.around(tag.start, tag.end);
  const doubts: string[] = [];
  const inside: Run = { ...run, depth: run.depth + 1, report: (_, cause) => doubts.push(cause) };
  const inner = text && renderText(text, tag.line, inside, where === "code");
  const isKnown = doubts.length === 0;
  if (where === "code" || where === "address") return isKnown ? inner : undefined;
  const name = file.replace(/\.\w+$/, "");
  const body = isKnown && inner ? run.toMarkdown(inner) : undefined;
  const code = shortcodeOf(name, { listed, named }, body);
  run.noteCall(name, tag.written, (cause, fix) => body === undefined && run.report(tag.line, cause, fix));
  return call(code, tag, false, run);
}

function convertCall(tag: Tag, run: Run): string | undefined {
  const { name, markup, children, line } = tag;
  const given = parametersOf(markup, run);
  if (!given || !/^[a-z_]/i.test(name) || /^(end|else$|els?if$|when$)/.test(name)) return undefined;
  const parameters = {
    listed: given.listed.map(run.locate),
    named: Object.fromEntries(Object.entries(given.named).map(([key, value]) => [key, run.locate(value)])),
  };
  if (INCLUDE.test(name)) return convertInclude(tag, parameters, run);
  if (/^(code|address)$/.test(run.around(tag.start, tag.end))) return undefined;

  const written =
    children && run.text.slice(tag.start + tag.written.length, tag.end).replace(/\{%[^{}]*%\}$/, "");
  const isCode = written !== undefined && holdsCode(shortcodeOf(name, parameters, written));
  const text = children && withoutMargin(render(children, isCode ? inCode(run) : run), run.text, tag.start);
  const inner = text && !isCode ? run.toMarkdown(text) : text;
  const block = blockOf(name, parameters, inner);
  if (block && name === "gist") run.report(line, `${shown(tag)} became a link`, "paste its code to show it");
  if (block) return run.hold(block);
  run.noteCall(name, tag.written, (cause, fix) => run.report(line, cause, fix));
  return call(shortcodeOf(name, parameters, inner), tag, isCode, run);
}

function convertTag(tag: Tag, before: string, run: Run): string | undefined {
  const { name, markup, inner, line } = tag;
  if (inner && (name === "raw" || name === "verbatim")) return inner.text;
  if (name === "{#" || name === "#" || (inner && name === "comment")) {
    // As an HTML comment, it would be published for the first time.
    run.report(line, "a template comment was left out", "copy it from the old file if you need it");
    return "";
  }
  if (inner) return run.hold(highlight(markup, renderText(inner.text, inner.line, run, true)));
  if (run.budget.characters < 0) return undefined;
  if (name === "{{" && lookUp(markup, run) === null && run.around(tag.start, tag.end) !== "code") {
    run.report(line, `${shown(tag)} has no value, and was left out`, "nothing, if it showed nothing");
    return "";
  }
  if (name === "{{") return evaluate(markup, run);
  if (run.pathOf && (name === "link" || name === "post_url")) return linkOf(tag, name, before, run);
  return LOGIC.test(name) ? runLogic(tag, run, (tokens) => render(tokens, run)) : convertCall(tag, run);
}

const inCode = (run: Run): Run => ({ ...run, hold: (markdown) => markdown, around: () => "code" });

function render(tokens: readonly Token[], run: Run): string {
  const parts: string[] = [];
  for (const token of tokens) {
    const text =
      typeof token === "string"
        ? token
        : (convertTag(token, parts.slice(-2).join(""), run) ?? keepUnevaluated(token, run));
    run.budget.characters -= text.length + 20;
    parts.push(text);
  }
  return parts.join("");
}

function renderText(
  text: string,
  line: number,
  outer: Omit<Run, "text" | "around">,
  isCode: boolean,
): string {
  const run = { ...outer, text, around: surroundingsIn(text, outer.isHtml) };
  return render(parseTemplate(text, line, run.isNunjucks), isCode ? inCode(run) : run);
}

/** Replaces each tag with its result or with a call of a component. */
export function convertTemplate(text: string, firstLine: number, tools: TemplateTools): string {
  const variables = { ...tools.variables };
  return renderText(
    text,
    firstLine,
    { ...tools, variables, depth: 0, budget: { characters: MAX_CHARACTERS } },
    false,
  );
}
