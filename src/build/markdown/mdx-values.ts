// The little of JavaScript that MDX may use here: values that can be read without running anything.

import {
  type Expression,
  type Program,
  parse,
  parseExpressionAt,
  type SpreadElement,
  type Super,
} from "acorn";
import { isTable } from "../content/foreign-keys.ts";

export class NeedsJavaScript extends Error {}

export type Scope = Map<string, unknown>;

const OPTIONS = { ecmaVersion: "latest", sourceType: "module" } as const;
const FILE = /\.(png|jpe?g|gif|webp|avif|svg|mp[34]|webm|pdf)(\?url)?$/i;

function fail(): never {
  throw new NeedsJavaScript();
}

function literalValue(node: Expression | SpreadElement | Super | null, scope: Scope): unknown {
  const read = (inner: typeof node): unknown => literalValue(inner, scope);
  switch (node?.type) {
    case "Literal":
      return node.value;
    case "Identifier":
      return scope.has(node.name) ? scope.get(node.name) : fail();
    case "TemplateLiteral":
      return node.quasis
        .map(
          ({ value }, index) =>
            value.cooked +
            (index < node.expressions.length ? String(read(node.expressions[index] ?? null)) : ""),
        )
        .join("");
    case "UnaryExpression":
      return node.operator === "-" ? -Number(read(node.argument)) : fail();
    case "ArrayExpression":
      return node.elements.map(read);
    case "ObjectExpression":
      return Object.fromEntries(
        node.properties.map((property) =>
          property.type !== "Property" || property.computed
            ? fail()
            : [
                property.key.type === "Identifier" ? property.key.name : read(property.key),
                read(property.value),
              ],
        ),
      );
    case "MemberExpression": {
      const [object, key] = [
        read(node.object),
        node.property.type === "Identifier" && !node.computed ? node.property.name : fail(),
      ];
      // An imported picture is its address, and Astro gives that as `.src`.
      if (typeof object === "string" && key === "src") return object;
      return isTable(object) && Object.hasOwn(object, key) ? object[key] : fail();
    }
    default:
      return fail();
  }
}

/** Undefined for what is empty or only a comment. It throws `NeedsJavaScript` for anything but a plain value. */
export function evaluate(code: string, scope: Scope): unknown {
  if (!code.replace(/\/\*.*?\*\/|^\s*\/\/[^\n]*/gms, "").trim()) return undefined;
  try {
    return literalValue(parseExpressionAt(code, 0, OPTIONS), scope);
  } catch {
    return fail();
  }
}

function statementsOf(code: string): Program["body"] {
  try {
    return parse(code, OPTIONS).body;
  } catch {
    // JSX, whose use is named where it stands.
    return [];
  }
}

/** Adds the files that `import` lines name, and the plain values that `export const` gives. */
export function declare(code: string, scope: Scope): void {
  for (const statement of statementsOf(code)) {
    if (statement.type === "ImportDeclaration" && FILE.test(String(statement.source.value))) {
      for (const { local } of statement.specifiers)
        scope.set(local.name, String(statement.source.value).replace(/\?url$/, ""));
    }
    const declaration = statement.type === "ExportNamedDeclaration" ? statement.declaration : undefined;
    for (const { id, init } of declaration?.type === "VariableDeclaration" ? declaration.declarations : []) {
      try {
        if (id.type === "Identifier") scope.set(id.name, literalValue(init ?? null, scope));
      } catch (error) {
        if (!(error instanceof NeedsJavaScript)) throw error;
      }
    }
  }
}
