import { escapeHtml } from "../../../common/escape.ts";

// XML cannot hold most control characters even as references, and pasted terminal output has them.
const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

const escapeXml = (text: string): string => escapeHtml(text.replace(NOT_XML, ""));

/** An element with text, which is escaped, or with a list of elements; absent ones are left out. */
export function xml(
  name: string,
  attributes: Record<string, string | undefined>,
  content?: string | readonly (string | false | undefined)[],
): string {
  let start = name;
  for (const [key, value] of Object.entries(attributes)) {
    if (value !== undefined) start += ` ${key}="${escapeXml(value)}"`;
  }
  if (content === undefined) return `<${start}/>`;
  const inner =
    typeof content === "string" ? escapeXml(content) : `\n${content.filter(Boolean).join("\n")}\n`;
  return `<${start}>${inner}</${name}>`;
}

export function xmlDocument(...root: Parameters<typeof xml>): string {
  return `<?xml version="1.0" encoding="utf-8"?>\n${xml(...root)}\n`;
}
