import { escapeHtml } from "../common/escape.ts";

/** A shortcode or tag that only the old blog's own code could render. `body` is markdown. */
export type Call = { name: string; attributes: Record<string, string>; body?: string; isInline: boolean };

/** The nearest name that a directive can have, for a component or an attribute. */
export function directiveName(written: string): string {
  const name = written.replace(/[^\w-]+/g, "-").replace(/^-+|-+$/g, "");
  return /^[a-z]/i.test(name) ? name : `x-${name}`;
}

/** The call as a directive. One that is not inline must stand on lines of its own. */
export function componentCall({ name, attributes, body, isInline }: Call): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) =>
      `${directiveName(key)}="${escapeHtml(value).replace(/[\n|]/g, (mark) => `&#${mark.charCodeAt(0)};`)}"`,
  );
  const [called, braces] = [directiveName(name), `{${pairs.join(" ")}}`];
  if (isInline) return `:${called}${body ? `[${body}]` : ""}${braces}`;
  const opening = called + (pairs.length > 0 ? braces : "");
  if (body === undefined) return `::${opening}`;
  const longest = (body.match(/^[ \t>]*:{3,}/gm) ?? []).reduce(
    (most, run) => Math.max(most, run.replace(/[^:]/g, "").length),
    2,
  );
  const fence = ":".repeat(longest + 1);
  return `${fence}${opening}\n${body.replace(/^\n+|\s+$/g, "")}\n${fence}`;
}
