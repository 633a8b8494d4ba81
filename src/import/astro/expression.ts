// Works out the plain expressions that Astro sites state their URLs with. Nothing of the site is run.
import { type AnyNode, parseExpressionAt } from "acorn";
import { isTable, type Table } from "../site/fields.ts";

const METHODS = new Set(
  "replace replaceAll split slice substring toLowerCase trim padStart toString join at pop toISOString getFullYear getMonth getDate getUTCFullYear getUTCMonth getUTCDate".split(
    " ",
  ),
);

/** Enough for any chain of constants, and an end to one that names itself. */
const MAX_DEPTH = 40;

class Computed extends Error {}

type Scope = { text: string; entry: Table; depth: number };

function computed(): never {
  throw new Computed();
}

function callOf(node: AnyNode & { type: "CallExpression" }, of: (node: AnyNode) => unknown): unknown {
  const { callee } = node;
  const values = node.arguments.map(of);
  if (callee.type === "Identifier" && callee.name === "String") return String(values[0]);
  if (callee.type !== "MemberExpression" || callee.property.type !== "Identifier") return computed();
  const target = of(callee.object);
  if (target === undefined && callee.optional) return undefined;
  if (!METHODS.has(callee.property.name)) return computed();
  // Builds mostly run in UTC, and this machine's zone must not count.
  return Object(target)[callee.property.name.replace(/^get(?!UTC)/, "getUTC")].apply(target, values);
}

function evaluate(node: AnyNode, scope: Scope): unknown {
  const { text, entry, depth } = scope;
  const of = (inner: AnyNode): unknown => evaluate(inner, { ...scope, depth: depth + 1 });
  if (depth > MAX_DEPTH) return computed();
  switch (node.type) {
    case "Literal":
      return node.value;
    case "TemplateLiteral":
      return node.quasis
        .map(
          ({ value }, index) =>
            `${value.cooked}${node.expressions[index] ? (of(node.expressions[index]) ?? computed()) : ""}`,
        )
        .join("");
    case "ArrayExpression":
      return node.elements.map((one) => one && of(one));
    case "ObjectExpression":
      return Object.fromEntries(
        node.properties.map((one) =>
          one.type === "Property"
            ? [Object(one.key).name ?? Object(one.key).value, of(one.value)]
            : computed(),
        ),
      );
    case "ChainExpression":
      return of(node.expression);
    case "ConditionalExpression":
      return of(of(node.test) ? node.consequent : node.alternate);
    case "LogicalExpression": {
      const left = of(node.left);
      return node.operator === "&&"
        ? left && of(node.right)
        : node.operator === "||"
          ? left || of(node.right)
          : (left ?? of(node.right));
    }
    case "BinaryExpression":
      return node.operator === "+" ? (of(node.left) as string) + (of(node.right) as string) : computed();
    case "UnaryExpression":
      return node.operator === "-" ? -Number(of(node.argument)) : computed();
    case "NewExpression":
      return Object(node.callee).name === "Date" && node.arguments[0]
        ? new Date(of(node.arguments[0]) as string)
        : computed();
    case "CallExpression":
      return callOf(node, of);
    case "MemberExpression": {
      const key = node.computed ? String(of(node.property)) : Object(node.property).name;
      // Whatever the site calls its post, it is the thing that has `data` and an `id`.
      const target =
        node.object.type === "Identifier" && Object.hasOwn(entry, key) ? entry : Object(of(node.object));
      return Object.hasOwn(target, key) ? target[key] : undefined;
    }
    case "Identifier": {
      const declared = [
        ...text
          .slice(0, node.start)
          .matchAll(new RegExp(`\\b(?:const|let) ${RegExp.escape(node.name)}\\b[^=\\n]*=`, "g")),
      ].at(-1);
      if (declared) return of(parseAt(text, declared.index + declared[0].length));
      return Object.hasOwn(entry, node.name) ? entry[node.name] : computed();
    }
    default:
      return computed();
  }
}

function parseAt(text: string, offset: number): AnyNode {
  // The shortest text that parses, since a comma would go on and what follows need not be JavaScript.
  for (const { index } of text.slice(offset, offset + 5000).matchAll(/[,;}\n](?!\s*[.?:|&+])|$/g)) {
    try {
      return parseExpressionAt(
        text.slice(0, offset + index + (text[offset + index] === "}" ? 1 : 0)),
        offset,
        { ecmaVersion: "latest" },
      );
    } catch {}
  }
  return computed();
}

/** Without comments on lines of their own, and without the TypeScript that stands inside expressions. */
export const plainScript = (text: string): string =>
  text.replace(/^[ \t]*(\/\/.*|\/\*[\s\S]*?\*\/)| as (const|string|any)\b|(?<=[\w)\]])!(?=[.,)\s}])/gm, "");

/** The value of each `key: …` in a script, in order. It is undefined where only running the script would tell. */
export function valuesIn(text: string, key: string, entry: Table = {}): unknown[] {
  return [
    ...text.matchAll(new RegExp(`(?<![\\w.])["']?${key}["']?\\s*(?::(?:\\s*string\\s*=)?|=(?![=>]))`, "g")),
  ].map((found) => {
    try {
      return evaluate(parseAt(text, found.index + found[0].length), { text, entry, depth: 0 });
    } catch {
      return undefined;
    }
  });
}

/** The first text that one of these keys is given. */
export const statedText = (text: string, ...keys: string[]): string | undefined =>
  keys
    .flatMap((key) => valuesIn(text, key))
    .find((value): value is string => typeof value === "string" && value !== "");

export const statedTable = (text: string, key: string): Table => valuesIn(text, key).find(isTable) ?? {};
