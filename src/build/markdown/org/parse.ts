// uniorg strikes the text between two `C++`, and ends an inline footnote at its first `]`. Those signs are hidden from it.
import type { OrgData, OrgNode } from "uniorg";
import { parse } from "uniorg-parse/lib/parser.js";
import { visit } from "unist-util-visit";

const SIGNS = "+[]";
/** Noncharacters, which no text holds. Each is as long as its sign, so that positions stay. */
const MASKS = "\uFDD0\uFDD1\uFDD2";

const INLINE_NOTE = /(?<=\[fn:[\w-]*:)(?:[^[\]]|\[(?:[^[\]]|\[[^[\]]*\])*\]){1,5000}(?=\])/g;

const masked = (text: string, signs: RegExp): string =>
  text.replace(signs, (sign) => MASKS.charAt(SIGNS.indexOf(sign)));

function unmask(value: unknown): unknown {
  if (typeof value === "string")
    return value.replace(/[\uFDD0-\uFDD2]/g, (mask) => SIGNS.charAt(MASKS.indexOf(mask)));
  if (typeof value !== "object" || value === null) return value;
  for (const [key, inner] of Object.entries(value))
    if (key !== "position") Object.assign(value, { [key]: unmask(inner) });
  return value;
}

export function parseOrg(source: string, useSubSuperscripts: boolean | "{}"): OrgData {
  const hidden = source
    .replace(/\+{2,}/g, (signs) => masked(signs, /./g))
    .replace(INLINE_NOTE, (note) => masked(note, /[[\]]/g));
  const tree = unmask(parse(hidden, { trackPosition: true, useSubSuperscripts })) as OrgData;
  const definitions: OrgNode[] = [];
  visit(tree, "footnote-reference", (note) => {
    if (note.footnoteType !== "inline") return undefined;
    const { start, end } = note.position ?? {};
    const written = source.slice(start?.offset, end?.offset).replace(/^\[fn:[\w-]*:\s*|\]$/g, "");
    // The empty lines put its nodes on their lines of the file.
    const { children } = parseOrg("\n".repeat((start?.line ?? 1) - 1) + written, useSubSuperscripts);
    // As a standard note, it can be named again by its label.
    const label = note.label || `inline ${start?.offset}`;
    definitions.push({ type: "footnote-definition", label, affiliated: {}, children } as OrgNode);
    Object.assign(note, { footnoteType: "standard", label, children: [] });
    return "skip";
  });
  return Object.assign(tree, { children: [...tree.children, ...definitions] });
}
