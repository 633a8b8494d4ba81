// The part of Liquid and Nunjucks that holds no logic: a value, and filters on it.
import { escapeHtml } from "../../common/escape.ts";
import { isTable, type Table, textOf } from "../site/fields.ts";

/** Gives nothing for what it cannot do. */
export type Filter = (value: string, ...parameters: string[]) => string | undefined;

export type Scope = {
  variables: Table;
  filters: Record<string, Filter>;
  /** Matches the variables that are known to be empty if `variables` lacks them. */
  complete?: RegExp;
};

const COMMON_FILTERS: Record<string, Filter> = {
  append: (value, end = "") => value + end,
  prepend: (value, start = "") => start + value,
  replace: (value, from = "", to = "") => value.split(from).join(to),
  remove: (value, part = "") => value.split(part).join(""),
  downcase: (value) => value.toLowerCase(),
  lower: (value) => value.toLowerCase(),
  upcase: (value) => value.toUpperCase(),
  strip: (value) => value.trim(),
  trim: (value) => value.trim(),
  escape: escapeHtml,
  xml_escape: (value) => value,
  safe: (value) => value,
  // The result stands in markdown.
  markdownify: (value) => value,
  toHtml: (value) => value,
  markdown: (value) => value,
  default: (value, other) => value || other,
  strip_newlines: (value) => value.replaceAll("\n", ""),
};

export const own = <T>(table: Record<string, T>, key: string): T | undefined =>
  Object.hasOwn(table, key) ? table[key] : undefined;

/** Cuts at each of the separators, except in quotes. */
export function splitOutsideQuotes(text: string, separators: string): string[] {
  const parts = text.match(new RegExp(`(?:"[^"]*"|'[^']*'|[^${separators}])+`, "g")) ?? [];
  return parts.map((part) => part.trim()).filter(Boolean);
}

/** A literal, or a variable such as `site.authors[0].name`. It is `null` if empty, and nothing if unknown. */
export function lookUp(term: string, { variables, complete }: Scope): unknown {
  if (/^("[^"]*"|'[^']*')$/.test(term)) return term.slice(1, -1);
  if (/^(\d+|true|false|null)$/.test(term)) return /^\d/.test(term) ? term : JSON.parse(term);
  if (!/^[\w-]+(\.[\w-]+|\[(\d+|"[^"]*"|'[^']*')\])*$/.test(term)) return undefined;
  const [first = "", ...keys] = term.match(/(?<=\[["'])[^"']*|[\w-]+(?![^["']*["']\])/g) ?? [];
  const root = own(variables, first);
  const value = keys.reduce<unknown>((table, key) => {
    if (!Array.isArray(table)) return isTable(table) ? own(table, key) : undefined;
    return /^(size|length)$/.test(key) ? table.length : table[key === "first" ? 0 : Number(key)];
  }, root);
  const isComplete = complete?.test(term) ?? false;
  return value === undefined && isComplete ? null : value;
}

export function termValue(term: string, scope: Scope): string | undefined {
  const value = lookUp(term, scope);
  return typeof value === "string" ? value : textOf(value);
}

/** Whether a condition holds. Nothing if that depends on something unknown. */
export function holds(condition: string, scope: Scope): boolean | undefined {
  if (/^not \S+$/.test(condition))
    return holds(`${condition.slice(4)} == false or ${condition.slice(4)} == null`, scope);
  const [, one = "", joint, other = ""] =
    /^((?:"[^"]*"|'[^']*'|[^"'])*?)\s(and|or)\s(.{1,500})$/s.exec(condition) ?? [];
  if (joint) {
    const both = [holds(one.trim(), scope), holds(other.trim(), scope)];
    return both.includes(joint === "or")
      ? joint === "or"
      : both.includes(undefined)
        ? undefined
        : joint === "and";
  }
  const [, left = condition, operator, right = ""] =
    /^(\S+?)\s*([=!]=|[<>]|(?<=\s)contains(?=\s))\s*(.+)$/s.exec(condition) ?? [];
  const [a, b] = [lookUp(left, scope), operator ? lookUp(right, scope) : null];
  if (a === undefined || b === undefined) return undefined;
  if (operator === "contains") return Array.isArray(a) ? a.includes(b) : String(a ?? "").includes(String(b));
  if (operator === "<" || operator === ">")
    return operator === "<" ? Number(a) < Number(b) : Number(a) > Number(b);
  return operator ? (String(a) === String(b)) === (operator === "==") : a !== null && a !== false;
}

/** What stands between `{{` and `}}`. Nothing if any part of it is unknown. */
export function evaluate(expression: string, scope: Scope): string | undefined {
  const [first = "", ...calls] = splitOutsideQuotes(expression, "|");
  let value =
    lookUp(first, scope) === null && /^default\b/.test(calls[0] ?? "") ? "" : termValue(first, scope);
  for (const call of calls) {
    const [, name = "", liquid, nunjucks] = /^(\w+)\s*(?::(.*)|\((.*)\))?$/s.exec(call) ?? [];
    const filter = own(scope.filters, name) ?? own(COMMON_FILTERS, name);
    const parameters = splitOutsideQuotes(liquid ?? nunjucks ?? "", ",").map((term) =>
      termValue(term, scope),
    );
    if (value === undefined || !parameters.every((one) => one !== undefined)) return undefined;
    value = filter?.(value, ...parameters);
  }
  return value;
}

/** A text whose only tags are values, such as a permalink. Nothing if one of them is unknown. */
export function fill(text: string, scope: Scope): string | undefined {
  let isWhole = !text.includes("{%");
  const filled = text.replace(/\{\{-?([^{}]*?)-?\}\}/g, (_, expression: string) => {
    const value = evaluate(expression, scope);
    isWhole &&= value !== undefined;
    return value ?? "";
  });
  return isWhole ? filled : undefined;
}
