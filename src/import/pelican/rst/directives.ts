import { escapeHtml } from "../../../common/escape.ts";
import { type Context, follow, inline } from "./inline.ts";

export type Directive = {
  name: string;
  argument: string;
  options: Record<string, string>;
  content: string[];
};

type Render = (lines: string[]) => string;
type Converter = (directive: Directive, context: Context, render: Render) => string | undefined;

const attributes = (pairs: Record<string, string | undefined>): string =>
  Object.entries(pairs)
    .map(([name, value]) => (value ? ` ${name}="${escapeHtml(value)}"` : ""))
    .join("");

export const code = (lines: readonly string[], language?: string, meta?: string): string =>
  `<pre${attributes({ "data-lang": language, "data-meta": meta })}>${escapeHtml(lines.join("\n"))}</pre>`;

/** `lines` follow the directive's first line, without their indentation. */
export function directiveOf(name: string, first: string, lines: readonly string[]): Directive {
  const end = [...lines, ""].indexOf("");
  const head = lines.slice(0, end).join("\n");
  const [more = "", ...fields] = head.split(/^:(?=[\w-]+:(?:\s|$))/m);
  const options = Object.fromEntries(
    fields.map((field) => [
      field.split(":")[0],
      field
        .replace(/^[\w-]+:/, "")
        .trim()
        .replace(/\s+/g, " "),
    ]),
  );
  const isPath = /^(image|figure)$/.test(name);
  return {
    name,
    argument: (isPath ? first + more.replace(/\s/g, "") : first).trim(),
    options,
    content: [...(more && !isPath ? more.trimEnd().split("\n") : []), ...lines.slice(end)],
  };
}

export function image({ argument, options }: Directive, context: Context): string {
  const { alt, width, height, target } = options;
  const picture = `<img${attributes({ src: argument, alt, width: width?.replace("px", ""), height: height?.replace("px", "") })}>`;
  return target
    ? `<a${attributes({ href: follow(target, context).replace(/\s/g, "") })}>${picture}</a>`
    : picture;
}

function codeBlock({ argument, options, content }: Directive): string {
  const marked = options.hl_lines?.match(/\d+/g);
  const meta = [
    ("linenos" in options || "number-lines" in options) && "showLineNumbers",
    marked && `{${marked}}`,
  ];
  return code(content, argument, meta.filter(Boolean).join(" "));
}

const quotation: Converter = ({ argument, content }, _, render) =>
  `<blockquote>${render([argument, ...content])}</blockquote>`;

const alert =
  (kind: string): Converter =>
  ({ argument, content }, _, render) =>
    `<blockquote><p>\uFDDA${kind}</p>${render([argument, ...content])}</blockquote>`;

/** Markdown's writer would escape an alert's brackets, so a noncharacter stands for them until it is done. */
export const withAlerts = (markdown: string): string =>
  markdown.replace(/\uFDDA([A-Z]+)(\n[ >]*(?=\n))?/g, "[!$1]");

const titled: Converter = ({ argument, content }, context, render) =>
  `<blockquote><p><strong>${inline(argument, context)}</strong></p>${render(content)}</blockquote>`;

const contentOnly: Converter = ({ content }, _, render) => render(content);

export const DIRECTIVES: Record<string, Converter> = {
  code: codeBlock,
  "code-block": codeBlock,
  sourcecode: codeBlock,
  "parsed-literal": ({ content }) => code(content),
  math: ({ argument, content }) => code([argument, ...content], "math"),
  image: (directive, context) => `<p>${image(directive, context)}</p>`,
  figure: (directive, context, render) =>
    `<figure>${image(directive, context)}<figcaption>${render(directive.content)}</figcaption></figure>`,
  raw: ({ argument, content, options }) =>
    argument === "html" && !options.file && !options.url ? content.join("\n") : undefined,
  youtube: ({ argument }) => `<p><img${attributes({ src: `https://youtu.be/${argument}` })}></p>`,
  vimeo: ({ argument }) => `<p><img${attributes({ src: `https://vimeo.com/${argument}` })}></p>`,
  epigraph: quotation,
  highlights: quotation,
  "pull-quote": quotation,
  note: alert("NOTE"),
  seealso: alert("NOTE"),
  tip: alert("TIP"),
  hint: alert("TIP"),
  important: alert("IMPORTANT"),
  warning: alert("WARNING"),
  attention: alert("WARNING"),
  caution: alert("CAUTION"),
  danger: alert("CAUTION"),
  error: alert("CAUTION"),
  admonition: titled,
  topic: titled,
  sidebar: titled,
  rubric: ({ argument }, context) => `<p><strong>${inline(argument, context)}</strong></p>`,
  table: ({ argument, content }, _, render) => render([argument, "", ...content]),
  container: contentOnly,
  compound: contentOnly,
  class: contentOnly,
  // The build makes a table of contents by itself.
  contents: () => "",
};
