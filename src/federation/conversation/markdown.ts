import { micromark } from "micromark";
import { gfmAutolinkLiteral, gfmAutolinkLiteralHtml } from "micromark-extension-gfm-autolink-literal";
import { escapeText } from "../../common/escape.ts";

/** Thousands of unclosed brackets or nested quotes would keep the parser busy for seconds. */
const MAX_MARKS = 500;

export function htmlOfText(text: string): string {
  return text
    .split(/\n\s*\n/)
    .map((paragraph) => `<p>${escapeText(paragraph.trim()).replaceAll("\n", "<br>")}</p>`)
    .join("");
}

/** For a short text, whose line breaks count. Tags in it stay text unless `withHtml`. The result is not sanitized. */
export function htmlOfMarkdown(text: string, { withHtml = false } = {}): string {
  if (text.split(/[[\]*_<>`@]|[-+.)][ \t]/, MAX_MARKS + 1).length > MAX_MARKS) return htmlOfText(text);
  const html = micromark(text, {
    allowDangerousHtml: withHtml,
    defaultLineEnding: "\n",
    extensions: [gfmAutolinkLiteral()],
    htmlExtensions: [gfmAutolinkLiteralHtml()],
  });
  return html
    .trim()
    .replace(
      /(<pre>.*?<\/pre>)|(?:<br \/>)?\n(?=<\/?(?:p|ul|ol|li|blockquote|pre|h\d|hr)\b)|(?:<br \/>)?(\n)/gs,
      (_, code, lineEnd) => code ?? (lineEnd ? "<br>" : ""),
    );
}
