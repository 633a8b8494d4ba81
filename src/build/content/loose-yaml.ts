import { onDemand } from "../../common/on-demand.ts";

const parser = onDemand<typeof import("yaml")>("yaml");

const PROSE_KEY = /^(title|subtitle|description|summary|excerpt|series|content.?warning)$/i;

const isYaml = (line: string): boolean =>
  parser().parseDocument(line, { prettyErrors: false, logLevel: "silent" }).errors.length === 0;

/** A value that opens a quote or a list and does not close it may go on below, or be a real mistake. */
function isMeantAsText(key: string, value: string): boolean {
  if (!/^["'[{|>&*!]/.test(value))
    return /:(\s|$)/.test(value) || (PROSE_KEY.test(key) && /^([@`%,]|[-?]\s)/.test(value));
  return PROSE_KEY.test(key) && /^(".*"|'.*'|\[.*\]|\*.*\*)./.test(value);
}

/**
 * Quotes the values that people write as plain sentences and YAML refuses, such as `title: Rust: a story`.
 * Every line keeps its number.
 */
export function quoteSentences(yaml: string): string {
  // A keyboard or a web page may have put a no-break space after the colon.
  return yaml
    .replace(/^(\w+):\u00a0/gm, "$1: ")
    .replace(/^(\w[\w -]*):[ \t]+(\S.*)$/gm, (line, key: string, rest: string) => {
      const value = rest.trimEnd();
      if (!isMeantAsText(key, value) || isYaml(line)) return line;
      return `${key}: ${JSON.stringify(/^(["']).*\1$/.test(value) ? value.slice(1, -1) : value)}`;
    });
}
