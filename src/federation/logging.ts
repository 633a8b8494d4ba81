import { configureSync, getLogger, type LogRecord } from "@logtape/logtape";
import { UserError } from "../common/errors.ts";
import { printable } from "../common/terminal.ts";
import { withLineLimit } from "./log-limit.ts";
import { redact, secretsIn } from "./redact.ts";
import { isoSecond } from "./time.ts";

const MAX_VALUE_LENGTH = 500;

export const log = getLogger(["postrider", "federation"]);

/** Values may come from other servers. */
function textOf(value: unknown): string {
  return printable(redact(value, secretsIn(process.env)).slice(0, MAX_VALUE_LENGTH));
}

/** The template's own text and its values alternate. */
function sentenceOf({ message }: LogRecord): string {
  return printable(message.map((part, index) => (index % 2 ? textOf(part) : part)).join(""));
}

function plainLine(record: LogRecord): string {
  return `${isoSecond(record.timestamp)} ${record.level}: ${sentenceOf(record)}`;
}

function jsonLine(record: LogRecord): string {
  const { timestamp, level, category, properties } = record;
  // A library may attach a whole request to its message.
  const fields = Object.entries(category[0] === "postrider" ? properties : {}).map(([name, value]) => [
    name,
    value == null || typeof value === "number" || typeof value === "boolean" ? value : textOf(value),
  ]);
  return JSON.stringify({
    time: new Date(timestamp).toISOString(),
    level,
    category: category.join("."),
    message: sentenceOf(record),
    fields: Object.fromEntries(fields),
  });
}

function logsJson(): boolean {
  const format = process.env.POSTRIDER_LOG?.trim().toLowerCase() || "plain";
  if (format === "json" || format === "plain") return format === "json";
  throw new UserError(`POSTRIDER_LOG is "${format}"`, 'set it to "json" or "plain", or unset it');
}

/** Says what a person who starts the server should read, without breaking a log of JSON lines. */
export function tell(news: string, fix?: string): void {
  if (fix === undefined) {
    if (logsJson()) log.info("{news}", { news });
    else console.log(printable(news));
  } else if (logsJson()) log.warn("{cause}; {fix}", { cause: news, fix });
  else console.error(`warning: ${printable(news)}\n  fix: ${printable(fix)}`);
}

const carryOn = (): void => undefined;

/** Sends the log to stderr, one line per event. */
export function configureLogging(): void {
  const lineOf = logsJson() ? jsonLine : plainLine;
  // A log on a full disk, or in a pipe that nobody reads, must not end the server.
  process.stderr.off("error", carryOn).on("error", carryOn);
  configureSync({
    reset: true,
    sinks: { stderr: withLineLimit((record) => void process.stderr.write(`${lineOf(record)}\n`)) },
    loggers: [
      { category: "postrider", lowestLevel: "info", sinks: ["stderr"] },
      // Fedify reports any stranger's bad request as an error, and may quote a private message.
      { category: "fedify", lowestLevel: "fatal", sinks: ["stderr"] },
      { category: ["logtape", "meta"], lowestLevel: "error", sinks: ["stderr"] },
    ],
  });
}
