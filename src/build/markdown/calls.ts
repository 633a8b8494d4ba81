// A call of a component travels from the source to the HTML tree as a pair of comments round its content. A comment
// may stand anywhere, and markdown and raw HTML between two of them are parsed as ever.

import type { Node } from "unist";
import type { Config } from "../../config/schema.ts";
import type { Component } from "../../theme.ts";

export type Call = {
  /** As it was written. */
  name: string;
  attributes: Record<string, string>;
  /** The inner text as it was written. */
  source: string;
  position: Node["position"];
};

export const CALL_MARK = /^(\/?)postrider:(\d+)$/;

/** Notes a call, and gives the comments that open and close it. */
export function markCall({ calls }: { calls: Call[] }, call: Call): [opening: string, closing: string] {
  const number = calls.push(call) - 1;
  return [`<!--postrider:${number}-->`, `<!--/postrider:${number}-->`];
}

const loose = (name: string): string => name.toLowerCase().replace(/[^a-z\d]/g, "");

/** `<MyRecipe>` finds `myRecipe` and `my-recipe`. */
export function findComponent(components: Config["components"], name: string): Component | undefined {
  const key = Object.hasOwn(components, name)
    ? name
    : Object.keys(components).find((one) => loose(one) === loose(name));
  return key === undefined ? undefined : components[key];
}
