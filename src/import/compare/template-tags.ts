// Takes the old engine's tags out of a post. It shares no code with the readers, whose work it is to check.
import { escapeText } from "../../common/escape.ts";

/** Stands where a tag stood, and holds its number. */
export const PLACEHOLDER = /\ue000(\d+)\ue001/g;

/** Stands for markup that showed nothing. */
export const BLANK = "\ue0000\ue001";

type Syntax = {
  /** Its group `text` is shown as it is, `code` is a block of code, and `hidden` was never shown. */
  tags: RegExp;
  hasNoIndentedCode?: boolean;
};

const any = (...patterns: RegExp[]): RegExp =>
  new RegExp(patterns.map(({ source }) => source).join("|"), "gs");

/** No pattern reads past the next opening, so that many unclosed tags do not take quadratic time. */
const LIQUID = [
  /\{%-?\s*raw\s*-?%\}(?<text>(?:(?!\{%-?\s*raw).)*?)\{%-?\s*endraw\s*-?%\}/,
  /\{%-?\s*comment\b(?<hidden>(?:(?!\{%-?\s*comment).)*?)endcomment\s*-?%\}/,
  /\{%-?\s*(?:highlight|codeblock|code)\s[^{}]*%\}(?<code>(?:(?!\{%-?\s*(?:highlight|code)).)*?)\{%-?\s*end(?:highlight|codeblock|code)\s*-?%\}/,
  /\{%(?:(?!\{%).)*?%\}/,
];
const VARIABLE = /\{\{(?:(?!\{\{).)*?\}\}/;
const COMMENT = /\{#\s(?<hidden>(?:(?!\{#).)*?)#\}/;

const SYNTAXES: Record<string, Syntax> = {
  jekyll: { tags: any(...LIQUID, VARIABLE) },
  eleventy: { tags: any(...LIQUID, VARIABLE, COMMENT), hasNoIndentedCode: true },
  hexo: { tags: any(...LIQUID, VARIABLE, COMMENT) },
  pelican: { tags: any(...LIQUID, /\{(?:static|attach|filename)\}/) },
  hugo: {
    tags: any(
      /\{\{[<%]\s*highlight\s[^{}]*\}\}(?<code>(?:(?!\{\{[<%]\s*highlight).)*?)\{\{[<%]\s*\/\s*highlight\s*[>%]\}\}/,
      /\{\{[<%]\/\*(?<text>(?:(?!\{\{).)*?)\*\/[>%]\}\}/,
      /\{\{[<%](?:(?!\{\{[<%]).)*?[>%]\}\}/,
    ),
  },
  zola: {
    tags: any(
      /\{[{%]\/\*(?<text>(?:(?!\{[{%]).)*?)\*\/[}%]\}/,
      /\{[{%]-?\s*\w+\((?:(?!\{[{%]).)*?\)\s*-?[}%]\}|\{%-?\s*end\s*-?%\}/,
    ),
  },
  obsidian: { tags: any(/%%(?<hidden>.*?)(?:%%|$)/) },
  wordpress: {
    tags: any(
      /\[(?:code|sourcecode)(?:\s[^[\]]*)?\](?<code>(?:(?!\[(?:code|sourcecode)[\s\]]).)*?)\[\/(?:code|sourcecode)\]/,
      /\[[a-z][\w-]*(?:[\s=][^[\]]*)?\](?=[^[]*\[\/)|\[[a-z][\w-]*[^[\]=]*=[^[\]]*\]|\[\/[\w-]+\]/,
      /\[(?:gallery|audio|video|youtube|vimeo|embed|playlist|gist|tweet)\b[^[\]]*\]|\$latex|&(?:amp;)?(?:s|bg|fg)=\w+/,
    ),
  },
};

export const hasIndentedCode = (kind: string): boolean => !SYNTAXES[kind]?.hasNoIndentedCode;

/** The text with a placeholder for each tag, and the tags. */
export function withoutTags(written: string, kind: string): { text: string; tags: string[] } {
  const tags = [""];
  const pattern = SYNTAXES[kind]?.tags;
  if (!pattern) return { text: written, tags };
  const hold = (tag: string): string => `\ue000${tags.push(tag) - 1}\ue001`;
  const strip = (part: string): string =>
    part.replace(pattern, (tag, ...rest) => {
      const { text, code, hidden } = Object(rest.at(-1));
      if (code !== undefined) {
        const lines = escapeText(
          kind === "wordpress" ? code.replace(/&#?\w+;|<\/?(br|p)\b[^<>]*>/g, hold) : strip(code),
        );
        return `\n<pre>${lines.replaceAll("\n", "&#10;")}</pre>\n`;
      }
      return text === undefined ? hold(hidden === undefined ? tag : "") : BLANK + text + BLANK;
    });
  return { text: strip(written), tags };
}
