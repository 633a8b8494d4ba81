// The part of Liquid and Nunjucks that holds no logic: a value, and filters on it.
import { escapeHtml } from "../../common/escape.ts";
import { isTable, type Table, textOf } from "../site/fields.ts";

/** Gives nothing for what it cannot do. */
export type Filter = (value: string, ...parameters: string[]) => string | undefined;

export type Scope = { variables: Table; filters: Record<string, Filter> };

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
  safe: (value) => value,
};

export const own = <T>(table: Record<string, T>, key: string): T | undefined =>
  Object.hasOwn(table, key) ? table[key] : undefined;

/** Cuts at each of the separators, except in quotes. */
export function splitOutsideQuotes(text: string, separators: string): string[] {
  const parts = text.match(new RegExp(`(?:"[^"]*"|'[^']*'|[^${separators}])+`, "g")) ?? [];
  return parts.map((part) => part.trim()).filter(Boolean);
}

/** A text in quotes, a number, or a variable such as `site.author.name`. */
export function termValue(term: string, { variables }: Scope): string | undefined {
  if (/^("[^"]*"|'[^']*')$/.test(term)) return term.slice(1, -1);
  if (/^\d+$/.test(term)) return term;
  const value = term
    .split(".")
    .reduce<unknown>((table, key) => (isTable(table) ? own(table, key) : undefined), variables);
  return typeof value === "string" ? value : textOf(value);
}

/** What stands between `{{` and `}}`. Nothing if any part of it is unknown. */
export function evaluate(expression: string, scope: Scope): string | undefined {
  const [first = "", ...calls] = splitOutsideQuotes(expression, "|");
  let value = termValue(first, scope);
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
