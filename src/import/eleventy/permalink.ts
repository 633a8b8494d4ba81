// A permalink is often a short function of the page's data. This says the same as a template, which needs no running.
import type { AnyNode } from "acorn";

type FunctionNode = Extract<AnyNode, { params: unknown }>;

/** Nothing can be looked up under this name. */
const UNKNOWN = "?";

/** `data` is the function's parameter. */
function termOf(node: AnyNode, data: AnyNode | undefined): string {
  const of = (inner: AnyNode): string => termOf(inner, data);
  switch (node.type) {
    case "ChainExpression":
      return of(node.expression);
    case "Literal":
      return JSON.stringify(String(node.value));
    case "Identifier":
      return data?.type === "ObjectPattern" &&
        data.properties.some((one) => Object(one).key?.name === node.name)
        ? node.name
        : UNKNOWN;
    case "MemberExpression": {
      const isData = data?.type === "Identifier" && Object(node.object).name === data.name;
      return node.computed ? UNKNOWN : `${isData ? "" : `${of(node.object)}.`}${Object(node.property).name}`;
    }
    case "LogicalExpression":
      return `${of(node.left)} ${node.operator === "&&" ? "and" : "or"} ${of(node.right)}`;
    case "BinaryExpression":
      return /^[=!]==?$/.test(node.operator)
        ? `${of(node.left)} ${node.operator.slice(0, 2)} ${of(node.right)}`
        : UNKNOWN;
    case "CallExpression": {
      const { object, property = node.callee } = Object(node.callee);
      const [argument = UNKNOWN, ...others] = node.arguments.map(of);
      if (property.name === "includes" && object) return `${of(object)} contains ${argument}`;
      return /^slug(ify)?$/.test(property.name) && others.length === 0
        ? `${argument} | ${property.name}`
        : UNKNOWN;
    }
    default:
      return UNKNOWN;
  }
}

export function templateOfFunction({ body, params: [data] }: FunctionNode): string {
  const choice = (test: AnyNode, yes: string, no: string): string =>
    `{% if ${termOf(test, data)} %}${yes}{% else %}${no}{% endif %}`;

  function textOf([node, ...later]: readonly AnyNode[], depth: number): string {
    const of = (...nodes: AnyNode[]): string => textOf(nodes, depth + 1);
    if (!node) return "";
    if (depth > 12) return `{{ ${UNKNOWN} }}`;
    switch (node.type) {
      case "BlockStatement":
        return of(...node.body, ...later);
      case "ReturnStatement":
        return node.argument ? of(node.argument) : "";
      case "IfStatement":
        return choice(
          node.test,
          of(node.consequent, ...later),
          of(...(node.alternate ? [node.alternate] : []), ...later),
        );
      case "ConditionalExpression":
        return choice(node.test, of(node.consequent), of(node.alternate));
      case "TemplateLiteral":
        return node.quasis
          .map(({ value }, at) => value.cooked + of(...node.expressions.slice(at, at + 1)))
          .join("");
      case "BinaryExpression":
        return node.operator === "+" ? of(node.left) + of(node.right) : `{{ ${UNKNOWN} }}`;
      default:
        return `{{ ${termOf(node, data)} }}`;
    }
  }
  return textOf([body], 0);
}
