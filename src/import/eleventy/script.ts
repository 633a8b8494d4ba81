// Reads what a JavaScript file states outright. Nothing in it is ever run.
import { stripTypeScriptTypes } from "node:module";
import { type AnyNode, type Property, parse } from "acorn";
import { messageOf } from "../../common/errors.ts";
import type { Place, Report } from "../model.ts";
import { isTable, type Table, tableOf } from "../site/fields.ts";
import { templateOfFunction } from "./permalink.ts";

/** Stands for a value that only running the code would tell. */
export const COMPUTED = Symbol("computed");

/** A conditional call stands under an `if` or the like, so it may never have been made. */
export type Call = { line: number; values: unknown[]; isConditional: boolean };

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

const joined = (parts: unknown[], separator: string): unknown =>
  parts.every((part) => typeof part === "string") && parts.join("").length < 10_000
    ? parts.join(separator)
    : COMPUTED;

function literalOf(node: AnyNode | null | undefined, constants: Map<string, unknown>): unknown {
  const of = (inner: AnyNode | null | undefined): unknown => literalOf(inner, constants);
  const propertyOf = (property: Property): unknown =>
    keyOf(property) === "permalink" && "params" in property.value && of(property.value) === COMPUTED
      ? templateOfFunction(property.value)
      : of(property.value);
  switch (node?.type) {
    case "Literal":
      return node.value;
    case "TemplateLiteral":
      return joined(
        node.quasis.flatMap(({ value }, at) => [
          value.cooked,
          at < node.expressions.length ? of(node.expressions[at]) : "",
        ]),
        "",
      );
    case "BinaryExpression":
      return node.operator === "+" ? joined([of(node.left), of(node.right)], "") : COMPUTED;
    case "CallExpression": {
      const { object, property } = Object(node.callee);
      return object?.name === "path" && property?.name === "join"
        ? joined(node.arguments.map(of), "/")
        : COMPUTED;
    }
    case "MemberExpression": {
      const [table, key] = [of(node.object), node.computed ? of(node.property) : Object(node.property).name];
      return isTable(table) && typeof key === "string" && Object.hasOwn(table, key) ? table[key] : COMPUTED;
    }
    case "Identifier":
      return constants.has(node.name) ? constants.get(node.name) : COMPUTED;
    case "ArrayExpression":
      return node.elements.map(of);
    case "ObjectExpression":
      return Object.fromEntries(
        node.properties.map((one) =>
          one.type === "Property" ? [keyOf(one) ?? "[…]", propertyOf(one)] : ["...", COMPUTED],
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

/** Node warns that this is experimental, which is nothing that a user could act on. */
function withoutTypes(text: string): string {
  const { emitWarning } = process;
  process.emitWarning = (): void => {};
  try {
    return stripTypeScriptTypes(text);
  } finally {
    process.emitWarning = emitWarning;
  }
}

/** `at` is where the text starts. Text that is not JavaScript is reported, and states nothing. */
export function readScript(text: string, at: Place, report: Report): Script {
  let nodes: AnyNode[] = [];
  try {
    // Types give way to spaces, so offsets and lines stay.
    const code = /\.[cm]?ts$/.test(at.file) ? withoutTypes(text) : text;
    nodes = nodesOf(
      parse(code, {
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
    if (node.type === "VariableDeclarator" && node.id.type === "ObjectPattern") {
      const table = tableOf(literalOf(node.init, constants));
      for (const one of node.id.properties)
        if (one.type === "Property") constants.set(written(one.value), table[keyOf(one) ?? ""] ?? COMPUTED);
    }
    if (node.type === "ExportDefaultDeclaration") exported = literalOf(node.declaration, constants);
    if (node.type === "AssignmentExpression" && written(node.left) === "module.exports")
      exported = literalOf(node.right, constants);
  }
  const branches = nodes.filter(({ type }) => /^(If|Switch|Conditional|Logical)/.test(type));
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
              isConditional: branches.some(({ start, end }) => start <= node.start && node.end <= end),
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
