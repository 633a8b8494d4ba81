import { slug } from "github-slugger";
import { escapeHtml } from "../../../common/escape.ts";
import { oneLine } from "../../../common/text.ts";
import type { BodyTools } from "../../folder/site.ts";

/** What a text defines for its references, anywhere in it. */
export type Context = {
  targets: Map<string, string>;
  /** In order. Each reference that ends in `__` takes one. */
  anonymous: string[];
  /** HTML, by name. */
  substitutions: Map<string, string>;
  /** How many footnotes with no name have been cited, and how many defined. */
  unnamed: { cited: number; defined: number };
  report: BodyTools["report"];
};

export const nameOf = (written: string): string => oneLine(written).toLowerCase();

const MARKUP = new RegExp(
  [
    /\\(?<escaped>[\s\S])/.source,
    `(?<![\\p{L}\\p{N}*\`\\\\])(?:${[
      /``(?<literal>\S(?:[\s\S]*?\S)??)``(?!`)/,
      /\*\*(?<strong>[^\s*](?:[\s\S]*?\S)??)\*\*/,
      /\*(?<emphasis>[^\s*](?:[^*]*?[^\s*\\])?)\*/,
      /(?::(?<role>[\w:+.-]+):)?`(?<phrase>[^\s`][^`]*)`(?<marks>_{0,2})/,
      /\[(?<note>#[\w-]*|\*|[\w.-]+)\]_/,
      /\|(?<substitution>[^\s|][^|]*)\|(?<linked>_{0,2})/,
      /(?<address>https?:\/\/[^\s<>]*[\w/=#~])/,
      /(?<word>[\p{L}\p{N}]+(?:[-_.+][\p{L}\p{N}]+)*)(?<wordMarks>__?)/u,
    ]
      .map(({ source }) => source)
      .join("|")})(?![\\p{L}\\p{N}_])`,
    /[<>&]/.source,
  ].join("|"),
  "gu",
);

const ROLES: Record<string, string> = {
  code: "code",
  literal: "code",
  file: "code",
  kbd: "kbd",
  sub: "sub",
  subscript: "sub",
  sup: "sup",
  superscript: "sup",
  strong: "strong",
  emphasis: "em",
  "title-reference": "em",
};

const anchor = (href: string, html: string): string => `<a href="${escapeHtml(href)}">${html}</a>`;

/** A target may name another, as in `.. _a: b_`. */
export function follow(address: string, { targets }: Context): string {
  return (/^[^/]*_$/.test(address) && targets.get(nameOf(address.replace(/^`|`?_$/g, "")))) || address;
}

function reference(written: string, phrase: string, marks: string, context: Context, html?: string): string {
  const [, label = phrase, embedded] = /^([\s\S]*?)\s*<([^<>]+)>$/.exec(phrase) ?? [];
  const address =
    embedded ?? (marks === "__" ? context.anonymous.shift() : context.targets.get(nameOf(phrase)));
  if (address !== undefined)
    return anchor(follow(address, context).replace(/\s/g, ""), html ?? escapeHtml(label || address));
  context.report(
    written,
    `the reference ${oneLine(written)} has no target, and stays as text`,
    "search the new file for it",
  );
  return escapeHtml(written);
}

function interpreted(written: string, role: string, phrase: string, { report }: Context): string {
  const text = escapeHtml(phrase);
  if (Object.hasOwn(ROLES, role)) return `<${ROLES[role]}>${text}</${ROLES[role]}>`;
  if (role === "math") return `<code class="language-math">${text}</code>`;
  if (role === "abbr") return text.replace(/^([\s\S]*?)\s*\(([\s\S]*)\)$/, '<abbr title="$2">$1</abbr>');
  if (role === "pep") return anchor(`https://peps.python.org/pep-${phrase.padStart(4, "0")}/`, `PEP ${text}`);
  if (role === "rfc") return anchor(`https://www.rfc-editor.org/rfc/rfc${phrase}`, `RFC ${text}`);
  report(
    written,
    `the role :${role}: was not converted, and shows as code`,
    `search the new file for :${role}:`,
  );
  return `<code>${escapeHtml(written)}</code>`;
}

/** `side` says which count an unnamed footnote advances. */
export function noteId(label: string, { unnamed }: Context, side: keyof Context["unnamed"]): string {
  return `note-${/^[#*]$/.test(label) ? `unnamed-${++unnamed[side]}` : slug(label)}`;
}

export function inline(text: string, context: Context): string {
  return text.replace(MARKUP, (written, ...rest) => {
    const found: Record<string, string | undefined> = rest.at(-1);
    const {
      escaped,
      literal,
      strong,
      emphasis,
      role,
      phrase,
      marks,
      note,
      substitution,
      linked,
      address,
      word,
    } = found;
    if (escaped) return escapeHtml(escaped.trim());
    if (literal) return `<code>${escapeHtml(literal)}</code>`;
    if (strong) return `<strong>${escapeHtml(strong.replace(/\\(.)/g, "$1"))}</strong>`;
    if (emphasis) return `<em>${escapeHtml(emphasis.replace(/\\(.)/g, "$1"))}</em>`;
    if (phrase)
      return marks
        ? reference(written, phrase, marks, context)
        : interpreted(written, role ?? "title-reference", phrase, context);
    if (note)
      return `<sup><a class="footnote-ref" href="#${noteId(note, context, "cited")}">${note}</a></sup>`;
    if (address) return anchor(address, escapeHtml(address));
    if (word) return reference(written, word, found.wordMarks ?? "", context);
    const html = substitution && context.substitutions.get(nameOf(substitution));
    if (!html) return escapeHtml(written);
    return linked ? reference(written, substitution, linked, context, html) : html;
  });
}
