// Conditions, loops and assignments, where the site's settings and the page's front matter decide them.
import { tableOf, textOf } from "../site/fields.ts";
import { evaluate, holds, lookUp, type Scope, splitOutsideQuotes } from "./expression.ts";
import { parseTemplate, type Tag, type Token } from "./tokens.ts";

export const LOGIC =
  /^(if|unless|case|for|tablerow|assign|set|capture|macro|import|from|cycle|break|continue)$/;

const MAX_STEPS = 1000;

/** Gives the text of these tokens. */
export type Render = (tokens: readonly Token[]) => string;

const isBranch = (token: Token): token is Tag =>
  typeof token !== "string" && /^(else|els?if)$/.test(token.name);

function branchesOf(tag: Tag): { head: Tag; tokens: Token[] }[] {
  const branches = [{ head: tag, tokens: [] as Token[] }];
  for (const token of tag.children ?? []) {
    if (isBranch(token)) branches.push({ head: token, tokens: [] });
    else branches.at(-1)?.tokens.push(token);
  }
  return branches;
}

function choose(tag: Tag, scope: Scope, render: Render): string | undefined {
  for (const { head, tokens } of branchesOf(tag)) {
    const isTrue = head.name === "else" || holds(head.markup, scope);
    if (isTrue === undefined) return undefined;
    if (isTrue !== (head.name === "unless")) return render(tokens);
  }
  return "";
}

/** A list, a range such as `(1..9)`, or what `split`, `sort` and `reverse` make. Nothing for anything else. */
function itemsOf(expression: string, scope: Scope): unknown {
  const [, from, to] = /^\((\d{1,3})\.\.(\d{1,3})\)$/.exec(expression) ?? [];
  if (to) return Array.from({ length: Number(to) - Number(from) + 1 }, (_, at) => Number(from) + at);
  const [first = "", ...filters] = splitOutsideQuotes(expression, "|");
  return filters.reduce(
    (value, filter) => {
      const [, name, argument = ""] = /^(\w+)(?:[:(]\s*["'](.*)["']\)?)?$/.exec(filter) ?? [];
      if (name === "split" && typeof value === "string") return value.split(argument);
      if (!Array.isArray(value)) return undefined;
      const keyOf = (item: unknown): string => textOf(argument ? tableOf(item)[argument] : item) ?? "";
      if (name === "sort")
        return value.toSorted((a, b) => keyOf(a).localeCompare(keyOf(b), "en", { numeric: true }));
      return name === "reverse" ? value.toReversed() : undefined;
    },
    lookUp(first, scope),
  );
}

function repeat(tag: Tag, scope: Scope, render: Render): string | undefined {
  const [, name = "", list = "", limit, reversed] =
    /^(\w+)\s+in\s+(\S+)(?:\s+limit:\s*(\d+))?(\s+reversed)?$/.exec(tag.markup) ?? [];
  const all = itemsOf(list, scope);
  if (!Array.isArray(all)) return undefined;
  const items = all.slice(0, limit ? Number(limit) : undefined);
  const [body, otherwise] = branchesOf(tag);
  if (items.length === 0) return render(otherwise?.tokens ?? []);
  const texts = (reversed ? items.toReversed() : items).map((item, at) => {
    const loop = { index: at + 1, first: at === 0, last: at === items.length - 1 };
    Object.assign(scope.variables, { [name]: item, forloop: loop, loop });
    return render(body?.tokens ?? []);
  });
  return texts.join("");
}

/** The text that the tag gave. Nothing if it depends on something unknown. */
export function runLogic(tag: Tag, scope: Scope, render: Render): string | undefined {
  const { name, markup, children } = tag;
  if (name === "if" || name === "unless") return children && choose(tag, scope, render);
  if (name === "for") return children && repeat(tag, scope, render);
  const [, variable, expression] = /^["']?([\w-]+)["']?\s*(?:=\s*(.*))?$/s.exec(markup) ?? [];
  if (!variable || !/^(assign|set|capture)$/.test(name)) return undefined;
  const value = expression
    ? (lookUp(expression, scope) ?? evaluate(expression, scope) ?? itemsOf(expression, scope))
    : render(children ?? []);
  scope.variables[variable] = value;
  return value === undefined ? undefined : "";
}

/** The result of a template that makes no markdown. Nothing if it depends on something unknown. */
export function expandTemplate(text: string, scope: Scope & { isNunjucks: boolean }): string | undefined {
  let [isKnown, steps] = [true, 0];
  const own = { ...scope, variables: { ...scope.variables } };
  const expand = (tokens: readonly Token[]): string =>
    tokens
      .map((token) => {
        if (typeof token === "string") return token;
        if (++steps > MAX_STEPS) return "";
        const result = token.name === "{{" ? evaluate(token.markup, own) : runLogic(token, own, expand);
        isKnown &&= result !== undefined || /^(assign|set)$/.test(token.name);
        return result ?? "";
      })
      .join("");
  const result = expand(parseTemplate(text, 1, scope.isNunjucks));
  return isKnown && steps <= MAX_STEPS ? result : undefined;
}
