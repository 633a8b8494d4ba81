import {
  FILE_START,
  type Position,
  positionAt,
  type Reporter,
  reporterFor,
} from "../../common/diagnostic.ts";
import { messageOf } from "../../common/errors.ts";
import { onDemand } from "../../common/on-demand.ts";
import { shorten } from "../../common/text.ts";
import { quoteSentences } from "./loose-yaml.ts";

const toml = onDemand<typeof import("smol-toml")>("smol-toml");
const yaml = onDemand<typeof import("yaml")>("yaml");

const MAX_FRONT_MATTER_LENGTH = 100_000;
const MAX_YAML_ALIASES = 100;

export type Field = {
  key: string;
  value: unknown;
  /** The same with numbers and dates as the author typed them, so that `title: 1.10` keeps its zero. */
  literal: unknown;
  at: Position;
};

export type SplitFile = {
  fields: Field[];
  body: string;
  /** How many lines of the file stand above the body. */
  linesAbove: number;
};

type Locate = (offset: number) => Position;

const HEADER_LINE = /^([A-Za-z][\w-]*):(?:[ \t]+(.*))?$/;

/** Hexo's header is YAML with no opening line. Pelican's is lines of `Key: text`, up to an empty one. */
function splitBareHeader(text: string, report: Reporter): SplitFile | undefined {
  const [header = "", closing] =
    /^(?:.*\S.*(?:\n|$))+?(?=(---[ \t]*(?:\n|$))|[ \t]*\n|$)/.exec(text.slice(0, MAX_FRONT_MATTER_LENGTH)) ??
    [];
  const lines = header.trimEnd().split("\n");
  const isHeader =
    /^title:[ \t]*\S/im.test(header) &&
    /^(date|slug|status|tags|layout|category|categories):/im.test(header) &&
    HEADER_LINE.test(lines[0] ?? "");
  if (!isHeader) return undefined;
  if (closing) {
    const source = quoteSentences(header);
    const fields = yamlFields(source, (offset) => positionAt(source, offset), reporterFor("", []));
    if (fields) warnOfCutTitles(source, (offset) => positionAt(source, offset), report);
    return (
      fields && { fields, body: text.slice(header.length + closing.length), linesAbove: lines.length + 1 }
    );
  }
  const fields: Field[] = [];
  for (const [index, line] of lines.entries()) {
    const [, key, value = ""] = HEADER_LINE.exec(line.trimEnd()) ?? [];
    const last = fields.at(-1);
    if (key)
      fields.push({ key: key.toLowerCase(), value, literal: value, at: { line: index + 1, column: 1 } });
    else if (last && /^( {4}|\t)/.test(line))
      last.value = last.literal = `${last.value} ${line.trim()}`.trim();
    else return undefined;
  }
  return { fields, body: text.slice(header.length), linesAbove: lines.length };
}

/** To read the whole line would change titles that followers already have. */
function warnOfCutTitles(source: string, locate: Locate, report: Reporter): void {
  for (const { 1: key, 2: rest = "", index } of source.matchAll(
    /^(title|subtitle|description|summary|series):[ \t]+(?!["'[{|>])(?:[^#\n]*[ \t])?(#\S.*)$/gim,
  )) {
    report.warning(
      locate(index),
      `YAML takes "${shorten(rest, 40)}" for a comment, so the ${key} lacks it`,
      "put the whole value in quotes",
    );
  }
}

/** Cuts a file into its front matter, YAML or TOML, and its body. Gives nothing if it reported an error. */
export function splitFile(text: string, report: Reporter): SplitFile | undefined {
  const start = Math.max(0, text.search(/\S/));
  const opening = /^(---|\+\+\+)[ \t]*\n/.exec(text.slice(start, start + 200));
  if (!opening) return splitBareHeader(text, report) ?? { fields: [], body: text, linesAbove: 0 };

  const isToml = opening[1] === "+++";
  const from = start + opening[0].length;
  const closing = (isToml ? /^\+\+\+[ \t]*$/m : /^(---|\.\.\.)[ \t]*$/m).exec(text.slice(from));
  if (!closing) {
    report.error(
      positionAt(text, start),
      "the front matter never ends",
      `close it with a line of ${opening[1]}`,
    );
    return undefined;
  }
  if (closing.index > MAX_FRONT_MATTER_LENGTH) {
    report.error(
      FILE_START,
      "the front matter is longer than 100,000 characters",
      "move the data to a file of its own",
    );
    return undefined;
  }

  const end = from + closing.index;
  const source = isToml ? text.slice(from, end) : quoteSentences(text.slice(from, end));
  const locate: Locate = (offset) => positionAt(text.slice(0, from) + source, from + offset);
  const fields = (isToml ? tomlFields : yamlFields)(source, locate, report);
  if (!isToml) warnOfCutTitles(source, locate, report);
  return (
    fields && {
      fields,
      body: text.slice(end + closing[0].length + 1),
      linesAbove: positionAt(text, end).line,
    }
  );
}

function yamlLiteral(node: unknown, value: unknown): unknown {
  if (yaml().isScalar(node) && node.value !== null) return node.source ?? value;
  if (yaml().isSeq(node) && Array.isArray(value))
    return node.items.map((item, index) => yamlLiteral(item, value[index]));
  return value;
}

function yamlFields(source: string, locate: Locate, report: Reporter): Field[] | undefined {
  const fix = "correct it; a value that holds a colon or starts with a symbol needs quotes";
  try {
    const document = yaml().parseDocument(source, { prettyErrors: false, logLevel: "silent" });
    // Only the first: the parser's later errors follow from it.
    const [error] = document.errors;
    if (error) {
      report.error(locate(error.pos[0]), `the front matter is not YAML: ${error.message}`, fix);
      return undefined;
    }
    if (document.contents === null) return [];
    if (!yaml().isMap(document.contents)) {
      report.error(locate(0), "the front matter is not a list of keys", 'write "key: value", with the space');
      return undefined;
    }
    const values: Record<string, unknown> = document.toJS({ maxAliasCount: MAX_YAML_ALIASES });
    // An alias inside its own anchor makes a loop, which nothing later could store.
    JSON.stringify(values);
    return document.contents.items.map((pair) => {
      const key = String(pair.key);
      const value = values[key];
      return { key, value, literal: yamlLiteral(pair.value, value), at: locate(pair.key?.range[0] ?? 0) };
    });
  } catch (error) {
    report.error(
      locate(0),
      `the front matter cannot be read: ${messageOf(error)}`,
      "use fewer aliases and less nesting",
    );
    return undefined;
  }
}

function tomlLiteral(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(tomlLiteral);
  if (value instanceof Date) return value.toISOString();
  return typeof value === "number" || typeof value === "boolean" ? String(value) : value;
}

function tomlFields(source: string, locate: Locate, report: Reporter): Field[] | undefined {
  try {
    return Object.entries(toml().parse(source)).map(([key, value]) => {
      const offset = source.search(
        new RegExp(`(?<=^[ \\t[]*["']?)${RegExp.escape(key)}["']?\\s*[=\\].]`, "m"),
      );
      return { key, value, literal: tomlLiteral(value), at: locate(Math.max(0, offset)) };
    });
  } catch (error) {
    const { line, column } = error instanceof toml().TomlError ? error : FILE_START;
    const reason = messageOf(error).split("\n")[0]?.replace("Invalid TOML document: ", "");
    report.error(
      { line: locate(0).line + line - 1, column },
      `the front matter is not TOML: ${reason}`,
      'between +++ lines, write key = "value"',
    );
    return undefined;
  }
}
