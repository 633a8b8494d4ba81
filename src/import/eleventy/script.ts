// Reads what a JavaScript file states outright. Nothing in it is ever run.
import { type AnyNode, parse } from "acorn";
import { messageOf } from "../../common/errors.ts";
import type { Place, Report } from "../model.ts";
import { isTable, type Table, tableOf } from "../site/fields.ts";

/** Stands for a value that only running the code would tell. */
export const COMPUTED = Symbol("computed");

export type Call = { line: number; values: unknown[] };

export type Script = {
  /** What the file exports. */
  exported: unknown;
  /** Its variables. */
  constants: Table;
  /** The values of every key with this name, in any object. */
  valuesOf(key: string): unknown[];
  /** Every call whose callee ends in this text, such as `ignores.add`. */
  callsOf(name: string): Call[];
};

function nodesOf(value: unknown, into: AnyNode[] = []): AnyNode[] {
  if (typeof value !== "object" || value === null) return into;
  if ("type" in value) into.push(value as AnyNode);
  for (const inner of Object.values(value)) nodesOf(inner, into);
  return into;
}

function keyOf(node: AnyNode): string | undefined {
  if (node.type !== "Property" || node.computed) return undefined;
  return node.key.type === "Identifier" ? node.key.name : String(Object(node.key).value);
}

function literalOf(node: AnyNode | null | undefined, constants: Map<string, unknown>): unknown {
  const of = (inner: AnyNode | null | undefined): unknown => literalOf(inner, constants);
  switch (node?.type) {
    case "Literal":
      return node.value;
    case "TemplateLiteral":
      return node.expressions.length === 0 ? node.quasis[0]?.value.cooked : COMPUTED;
    case "Identifier":
      return constants.has(node.name) ? constants.get(node.name) : COMPUTED;
    case "ArrayExpression":
      return node.elements.map(of);
    case "ObjectExpression":
      return Object.fromEntries(
        node.properties.map((one) =>
          one.type === "Property" ? [keyOf(one) ?? "[…]", of(one.value)] : ["...", COMPUTED],
        ),
      );
    // As in `process.env.URL || "https://…"`.
    case "LogicalExpression":
      return node.operator !== "&&" && node.left.type === "MemberExpression" ? of(node.right) : COMPUTED;
    case "ArrowFunctionExpression":
    case "FunctionExpression":
    case "FunctionDeclaration": {
      if (node.body.type !== "BlockStatement") return of(node.body);
      const [only, ...others] = node.body.body;
      return only?.type === "ReturnStatement" && others.length === 0 ? of(only.argument) : COMPUTED;
    }
    default:
      return COMPUTED;
  }
}

/** `at` is where the text starts. Text that is not JavaScript is reported, and states nothing. */
export function readScript(text: string, at: Place, report: Report): Script {
  let nodes: AnyNode[] = [];
  try {
    nodes = nodesOf(
      parse(text, {
        ecmaVersion: "latest",
        allowImportExportEverywhere: true,
        allowAwaitOutsideFunction: true,
        locations: true,
      }),
    );
  } catch (error) {
    const line = at.line + (Object(error).loc?.line ?? 1) - 1;
    report(
      { ...at, line },
      `its JavaScript cannot be read: ${messageOf(error)}`,
      "correct it, and import into a new folder",
    );
  }
  const written = ({ start, end }: AnyNode): string => text.slice(start, end);
  const constants = new Map<string, unknown>();
  let exported: unknown = COMPUTED;
  for (const node of nodes) {
    if (node.type === "VariableDeclarator") constants.set(written(node.id), literalOf(node.init, constants));
    if (node.type === "ExportDefaultDeclaration") exported = literalOf(node.declaration, constants);
    if (node.type === "AssignmentExpression" && written(node.left) === "module.exports")
      exported = literalOf(node.right, constants);
  }
  return {
    exported,
    constants: Object.fromEntries(constants),
    valuesOf: (key) =>
      nodes.flatMap((node) =>
        node.type === "Property" && keyOf(node) === key ? [literalOf(node.value, constants)] : [],
      ),
    callsOf: (name) =>
      nodes.flatMap((node) =>
        node.type === "CallExpression" && text.endsWith(name, node.callee.end)
          ? {
              line: node.loc?.start.line ?? 1,
              values: node.arguments.map((one) => literalOf(one, constants)),
            }
          : [],
      ),
  };
}

/** The data without what is computed, which is reported. */
export function statedData(data: unknown, at: Place, report: Report): Table {
  const computed = isTable(data) ? [] : ["all of it"];
  const json = JSON.stringify(tableOf(data), (key, value) => {
    if (value === COMPUTED) computed.push(key);
    return typeof value === "bigint" ? String(value) : value;
  });
  if (computed.length > 0)
    report(
      at,
      `data that JavaScript computes was not read: ${computed.join(", ")}`,
      "check the URLs, tags and drafts that it set",
    );
  return JSON.parse(json);
}
