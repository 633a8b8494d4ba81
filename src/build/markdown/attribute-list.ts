import { decodeHTMLStrict } from "entities";

/** Braces round attributes, for use in other patterns. A brace in quotes does not close them. */
export const BRACES = String.raw`\{(?:[^{}"\n]|"[^"\n]*")*\}`;

const ATTRIBUTE =
  /\s*(?:([#.])([\p{L}\p{N}_:-][\p{L}\p{N}_:.-]*)|([\p{L}_][\p{L}\p{N}_:.-]*)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"']+)))?)\s*,?/uy;

/** Reads `{#id .class key="value" flag}`, also with kramdown's colon. Nothing if the braces hold anything else. */
export function readAttributes(braces: string): Record<string, string> | undefined {
  const inner = braces.slice(1, -1).replace(/^:/, "").trim();
  const attributes = new Map<string, string>();
  for (ATTRIBUTE.lastIndex = 0; ATTRIBUTE.lastIndex < inner.length; ) {
    const match = ATTRIBUTE.exec(inner);
    if (!match) return undefined;
    const [, sign, name = "", key = "", ...values] = match;
    if (sign === ".")
      attributes.set("class", [attributes.get("class") ?? [], name.split(".")].flat().join(" "));
    else if (sign) attributes.set("id", name);
    else attributes.set(key, decodeHTMLStrict(values.find((value) => value !== undefined) ?? ""));
  }
  return Object.fromEntries(attributes);
}
