// Ours, since a parser that knows directives takes the `:fs` of `node:fs` for one. Here only a known name is a call.

import type { Root } from "mdast";
import type { Processor } from "unified";
import { positionAt } from "../../../common/diagnostic.ts";
import type { Config } from "../../../config/schema.ts";
import { alertKindOf } from "../alert-kinds.ts";
import { BRACES, readAttributes } from "../attribute-list.ts";
import type { Call } from "../calls.ts";
import { findComponent, markCall } from "../calls.ts";
import type { RemarkStep, RenderContext } from "../context.ts";
import { contextOf } from "../context.ts";
import type { Edit } from "../reparse.ts";
import { closingBracket, codeIn, eachNode, PAD, reparse } from "../reparse.ts";

const NAME = String.raw`[a-z][\w-]*`;
/** After the marks of any quotes and list items: a fence, and what it opens. */
const FENCE = new RegExp(
  String.raw`^([ \t>]*(?:(?:[-*+]|\d+[.)]) +)?)(?::{3,} *(${NAME})?|::(${NAME}))(?:\[(.*)\])?[ \t]*(${BRACES})?(?:[ \t]+(\S.*?))?[ \t]*$`,
  "gim",
);
const INLINE = new RegExp(String.raw`(?<![:\\]):(${NAME})(?=[[{])`, "gi");
const TRAILING_BRACES = new RegExp(BRACES, "y");

type Job = { source: string; isCode: Uint8Array; context: RenderContext; components: Config["components"] };

function positionIn({ source }: Job, offset: number): Call["position"] {
  const start = positionAt(source, offset);
  return { start, end: start };
}

const isBuiltIn = (name: string): boolean => alertKindOf(name) !== undefined || name === "details";

/** `othersRead` if a plugin of the blog's reads directives too, and so has all names but the components'. */
function blockEdits(job: Job, othersRead: boolean): Edit[] {
  const { source, isCode, context, components } = job;
  const edits: Edit[] = [];
  const open: { call?: Call; closing?: string; from: number; indent: string }[] = [];
  function close(at: number): string | undefined {
    const { call, closing, from = 0, indent = "" } = open.pop() ?? {};
    const lines = source.slice(from, at).replace(/\n$/, "").split("\n");
    const prefix = new RegExp(`^[ \\t>]{0,${indent.length}}`);
    if (call) call.source = lines.map((line) => line.replace(prefix, "")).join("\n");
    return closing;
  }
  for (const {
    0: line,
    1: indent = "",
    2: container,
    3: leaf,
    4: label,
    5: braces = "{}",
    6: title,
    index,
  } of source.matchAll(FENCE)) {
    const range = { start: index + indent.length, end: index + line.length };
    const name = container ?? leaf;
    if (isCode[range.start] || (leaf && title) || (!name && !line.trimEnd().endsWith(":::"))) continue;
    if (!name) {
      const closing = close(index);
      if (closing) edits.push({ ...range, text: closing });
      continue;
    }
    const position = positionIn(job, range.start);
    const isKnown = findComponent(components, name) || (container && !othersRead && isBuiltIn(name));
    const attributes = readAttributes(braces);
    const opened = { from: range.end + 1, indent };
    if (!isKnown || !attributes) {
      if (container) open.push(opened);
      if (isKnown)
        context.report.warning(
          context.at({ type: "text", position }),
          `the attributes of "${name}" cannot be read, so it is shown as text`,
          'write them as {key="value"}',
        );
      else if (!othersRead)
        context.report.warning(
          context.at({ type: "text", position }),
          `there is no component "${name}", so it is shown as text`,
          `add ${name} to components in the config`,
        );
      continue;
    }
    const heading = container && (label ?? title);
    const call = {
      name,
      attributes: heading ? { title: heading, ...attributes } : attributes,
      source: label ?? "",
      position,
    };
    const [opening, closing] = markCall(context, call);
    if (container) open.push({ ...opened, call, closing });
    edits.push({
      ...range,
      text: container ? opening : label ? PAD + opening + label + closing : opening + closing,
    });
  }
  while (open.length > 0) {
    const { call } = open.at(-1) ?? {};
    close(source.length);
    if (call)
      context.report.warning(
        context.at({ type: "text", position: call.position }),
        `":::${call.name}" is never closed, so it takes in all that follows`,
        "end it with a line of :::",
      );
  }
  return edits;
}

function inlineEdits(job: Job): Edit[] {
  const { source, isCode, context, components } = job;
  return [...source.matchAll(INLINE)].flatMap(({ 0: start, 1: name = "", index }) => {
    if (isCode[index] || !findComponent(components, name)) return [];
    const from = index + start.length;
    const labelEnd = source[from] === "[" ? closingBracket(source, from, isCode) : from - 1;
    if (labelEnd === undefined) return [];
    TRAILING_BRACES.lastIndex = labelEnd + 1;
    const braces = TRAILING_BRACES.exec(source)?.[0] ?? "";
    const attributes = readAttributes(braces || "{}");
    if (!attributes || (labelEnd < from && !braces)) return [];
    const [opening, closing] = markCall(context, {
      name,
      attributes,
      source: source.slice(from + 1, Math.max(labelEnd, from)),
      position: positionIn(job, index),
    });
    const end = labelEnd + 1 + braces.length;
    // At the start of a line, a bare comment would open a block of HTML.
    return labelEnd < from
      ? { start: index, end, text: PAD + opening + closing }
      : [
          { start: index, end: from + 1, text: PAD + opening },
          { start: labelEnd, end, text: closing },
        ];
  });
}

/** Finds `:::name` … `:::`, `::name` and `:name[label]`. The plugin for components fills them in. */
export function remarkDirectives(this: Processor, components: Config["components"]): RemarkStep {
  const hasComponents = Object.keys(components).length > 0;
  return (tree: Root, file) => {
    const source = String(file);
    const hasBlocks = /^[ \t>*+\d.)-]*::(:| ?[a-z])/im.test(source);
    if (!hasBlocks && !hasComponents) return tree;
    let othersRead = false;
    eachNode(tree, ({ type }) => {
      othersRead ||= type.endsWith("Directive");
    });
    const job = { source, isCode: codeIn(tree, source), context: contextOf(file), components };
    return reparse(this, file, tree, [
      ...(hasBlocks ? blockEdits(job, othersRead) : []),
      ...(hasComponents ? inlineEdits(job) : []),
    ]);
  };
}
