// reStructuredText to HTML, from which the importers' one writer makes markdown.
import { slug } from "github-slugger";
import type { BodyTools } from "../../folder/site.ts";
import { code, DIRECTIVES, directiveOf, image } from "./directives.ts";
import { type Context, inline, nameOf, noteId } from "./inline.ts";
import { gridRows, type Rows, simpleRows } from "./tables.ts";

type State = Context & { headingStyles: string[]; notes: string[] };

/** A block's HTML, and the index of the line after it. */
type Block = [html: string, next: number];
type Parser = (lines: string[], at: number, state: State) => Block | undefined;

const RULE = /^([!-/:-@[-`{-~])\1+$/;
const BULLET = /^[-*+•](?: +|$)/;
const NUMBER = /^\(?(\d+|#|[a-z])[.)] +/;
const TARGET = /^ *(?:\.\. _(`[^`]+`|(?:\\.|[^:\n])+):|__(?= ))(.*(?:\n +(?!\.\. |__ )\S+$)*)/gm;

const isIndented = (line = ""): boolean => line.startsWith(" ");

function endOf(lines: readonly string[], from: number, goesOn: (line: string) => boolean): number {
  let end = from;
  while (end < lines.length && goesOn(lines[end] ?? "")) end++;
  return end;
}

function dedent(lines: readonly string[]): string[] {
  const least = lines.reduce((most, line) => (line ? Math.min(most, line.search(/\S/)) : most), 1000);
  return lines.map((line) => line.slice(least));
}

function indentedFrom(lines: readonly string[], from: number): [inner: string[], next: number] {
  const next = endOf(lines, from, (line) => !line || isIndented(line));
  return [dedent(lines.slice(from, next)), next];
}

/** Kept as it was written, under a title that one search finds. */
function unconverted(lines: readonly string[], what: string, { report }: State): string {
  report(
    lines[0] ?? "",
    `${what} was not converted, and shows as code`,
    'search content/ for "Not converted"',
  );
  return code(lines, "rst", 'title="Not converted"');
}

const explicit: Parser = (lines, at, state) => {
  const line = lines[at] ?? "";
  if (!/^(\.\.|__)( |$)/.test(line)) return undefined;
  if (line === ".." && !lines[at + 1]) return ["", at + 1];
  const [inner, next] = indentedFrom(lines, at + 1);
  const [, label, note = ""] = /^\.\. +\[(\S+)\](.*)/.exec(line) ?? [];
  if (label)
    state.notes.push(
      `<li id="${noteId(label, state, "defined")}">${render([note.trim(), ...inner], state)}</li>`,
    );
  const [, place] = (inner.some(Boolean) ? null : /^\.\. _`?([^:`]+)`?:$/.exec(line)) ?? [];
  if (place) return [`<a id="${slug(place)}"></a>`, next];
  if (label || /^(\.\. +[_|]|__)/.test(line)) return ["", next];
  const [, name, first = ""] = /^\.\. +([\w:+.-]+?) ?::(?: (.*))?$/.exec(line) ?? [];
  if (!name) return [`<!-- ${[line.slice(3), ...inner].join("\n").trim().replaceAll("--", "- -")} -->`, next];
  const key = name.toLowerCase();
  const html = Object.hasOwn(DIRECTIVES, key)
    ? DIRECTIVES[key]?.(directiveOf(key, first, inner), state, (part) => render(part, state))
    : undefined;
  return [html ?? unconverted(lines.slice(at, next), `the directive "${name}"`, state), next];
};

const heading: Parser = (lines, at, state) => {
  const hasOverline = RULE.test(lines[at] ?? "");
  const [title = "", underline = ""] = lines.slice(at + Number(hasOverline), at + 3);
  if (hasOverline && !title && (lines[at]?.length ?? 0) > 3) return ["<hr>", at + 1];
  if (!title || !RULE.test(underline) || (underline.length < 4 && underline.length < title.length))
    return undefined;
  const style = `${underline[0]}${hasOverline}`;
  if (!state.headingStyles.includes(style)) state.headingStyles.push(style);
  const level = Math.min(6, state.headingStyles.indexOf(style) + 2);
  return [`<h${level}>${inline(title.trim(), state)}</h${level}>`, at + 2 + Number(hasOverline)];
};

const list: Parser = (lines, at, state) => {
  const marker = [BULLET, NUMBER].find((one) => one.test(lines[at] ?? ""));
  const second = lines[at + 1];
  if (!marker || (marker === NUMBER && second && !isIndented(second) && !marker.test(second)))
    return undefined;
  let [items, next] = ["", at];
  while (marker.test(lines[next] ?? "")) {
    const line = lines[next] ?? "";
    const first = line.replace(marker, "");
    const end = indentedFrom(lines, next + 1)[1];
    const rest = lines
      .slice(next + 1, end)
      .map((one) => one.replace(new RegExp(`^ {0,${line.length - first.length}}`), ""));
    items += `<li>${render([first, ...rest], state)}</li>`;
    next = end;
  }
  return [
    marker === BULLET
      ? `<ul>${items}</ul>`
      : `<ol start="${Number(NUMBER.exec(lines[at] ?? "")?.[1]) || 1}">${items}</ol>`,
    next,
  ];
};

function tableOf(rows: Rows | undefined, lines: string[], hasHead: boolean, state: State): string {
  if (!rows) return unconverted(lines, "a table with joined cells", state);
  const cells = rows.map((row, index) => {
    const tag = hasHead && index === 0 ? "th" : "td";
    return row
      .map(
        (cell) =>
          `<${tag}>${render(dedent(cell), state).replace(/^<p>((?:(?!<p>)[\s\S])*)<\/p>$/, "$1")}</${tag}>`,
      )
      .join("");
  });
  return `<table><tr>${cells.join("</tr><tr>")}</tr></table>`;
}

const table: Parser = (lines, at, state) => {
  const isGrid = /^\+-[-+]+\+$/.test(lines[at] ?? "");
  const isRule = (line = ""): boolean => /^=+( +=+)+$/.test(line);
  if (!isGrid && !isRule(lines[at])) return undefined;
  let next = endOf(lines, at, Boolean);
  while (!isGrid && next < lines.length && !isRule(lines[next - 1])) next = endOf(lines, next + 1, Boolean);
  const own = lines.slice(at, next);
  const hasHead = isGrid ? own.some((line) => line.startsWith("+=")) : own.filter(isRule).length > 2;
  return [tableOf(isGrid ? gridRows(own) : simpleRows(own), own, hasHead, state), next];
};

/** Line blocks, and sessions of Python. */
const verse: Parser = (lines, at, state) => {
  if (!/^(\||>>>)( |$)/.test(lines[at] ?? "")) return undefined;
  const own = lines.slice(at, endOf(lines, at, Boolean));
  const html = own[0]?.startsWith(">")
    ? code(own, "python")
    : `<p>${inline(own.join("\n").slice(1), state).replace(/\n\|/g, "<br>")}</p>`;
  return [html, at + own.length];
};

/** A field, or a term above its indented definition. */
const definition: Parser = (lines, at, state) => {
  const line = lines[at] ?? "";
  const [, field, first = ""] = /^:([^:`]+):(?: +(.*))?$/.exec(line) ?? [];
  if (!field && (!isIndented(lines[at + 1]) || line.endsWith("::"))) return undefined;
  const [inner, next] = indentedFrom(lines, at + 1);
  return [
    `<dl><dt>${inline(field ?? line, state)}</dt><dd>${render([first, ...inner], state)}</dd></dl>`,
    next,
  ];
};

const quotation: Parser = (lines, at, state) => {
  if (!isIndented(lines[at])) return undefined;
  const [inner, next] = indentedFrom(lines, at);
  return [`<blockquote>${render(inner, state)}</blockquote>`, next];
};

function paragraph(lines: string[], at: number, state: State): Block {
  const end = endOf(lines, at + 1, (line) => line !== "" && !isIndented(line));
  const text = lines.slice(at, end).join("\n");
  const html = `<p>${inline(text.replace(/(^|\s+)::$/, "").replace(/::$/, ":"), state)}</p>`;
  if (!text.endsWith("::")) return [html, end];
  const [literal, next] = indentedFrom(lines, end);
  return [html + (literal.some(Boolean) ? code(literal) : ""), next];
}

const PARSERS = [quotation, explicit, table, heading, list, verse, definition];

function render(lines: string[], state: State): string {
  let html = "";
  for (let at = endOf(lines, 0, (line) => !line); at < lines.length; ) {
    const [block, next] =
      PARSERS.values()
        .map((parse) => parse(lines, at, state))
        .find(Boolean) ?? paragraph(lines, at, state);
    html += block;
    at = endOf(lines, next, (line) => !line);
  }
  return html.replaceAll("</dl><dl>", "");
}

/** References may come before what they name, so that is gathered first. */
function gather(lines: string[], state: State): void {
  const text = lines.join("\n");
  for (const [at, line] of lines.entries()) {
    if (line && RULE.test(lines[at + 1] ?? "")) state.targets.set(nameOf(line), `#${slug(line.trim())}`);
  }
  for (const [, name = "", address = ""] of text.matchAll(/`([^`<]+?)\s*<([^<>`]+)>`_(?!_)/g))
    state.targets.set(nameOf(name), address);
  for (const [, written = "_", address = ""] of text.matchAll(TARGET)) {
    const name = written.replace(/^`|`$|\\/g, "");
    if (name === "_") state.anonymous.push(address.trim());
    else state.targets.set(nameOf(name), address.trim() || `#${slug(name)}`);
  }
  for (const [at, line] of lines.entries()) {
    const [, name, kind = "", first = ""] = /^\.\. +\|(.+?)\| +([\w-]+)::(.*)/.exec(line) ?? [];
    if (!name) continue;
    const directive = directiveOf(kind, first, indentedFrom(lines, at + 1)[0]);
    const text = [directive.argument, ...directive.content].join("\n").trim();
    const characters = text.replace(/\.\. .*|\s/g, "").replace(/(?:0x|U\+|\\[xu])([\da-f]{2,5})/gi, "&#x$1;");
    const html = {
      image: () => image(directive, state),
      replace: () => inline(text, state),
      unicode: () => characters,
      raw: () => directive.content.join("\n"),
    }[kind];
    if (html) state.substitutions.set(nameOf(name), html());
    else state.report(line, `the substitution |${name}| was not converted`, "search the new file for it");
  }
}

export function rstToHtml(text: string, report: BodyTools["report"]): string {
  const lines = text
    .split("\n")
    .map((line) =>
      line
        .replace(/([^\t]*)\t/g, (_, before: string) => before.padEnd(before.length + 8 - (before.length % 8)))
        .trimEnd(),
    );
  const state: State = {
    targets: new Map(),
    anonymous: [],
    substitutions: new Map(),
    unnamed: { cited: 0, defined: 0 },
    headingStyles: [],
    notes: [],
    report,
  };
  gather(lines, state);
  const html = render(lines, state);
  return state.notes.length > 0 ? `${html}<ol class="footnotes">${state.notes.join("")}</ol>` : html;
}
