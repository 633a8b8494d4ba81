import { configureSync, getLogger, type LogRecord } from "@logtape/logtape";
import { messageOf } from "../common/errors.ts";
import { printable } from "../common/terminal.ts";
import { isoSecond } from "./time.ts";

const MAX_VALUE_LENGTH = 500;

export const log = getLogger(["postrider", "federation"]);

function writeLine({ timestamp, level, message }: LogRecord): void {
  // The template's own text and its values alternate. Values may come from other servers.
  const parts = message.map((part, index) => (index % 2 ? messageOf(part).slice(0, MAX_VALUE_LENGTH) : part));
  process.stderr.write(`${isoSecond(timestamp)} ${level}: ${printable(parts.join(""))}\n`);
}

/** Sends the log to stderr, one plain line per event. */
export function configureLogging(): void {
  configureSync({
    reset: true,
    sinks: { stderr: writeLine },
    loggers: [
      { category: "postrider", lowestLevel: "info", sinks: ["stderr"] },
      // Fedify reports any stranger's bad request as an error, and may quote a private message.
      { category: "fedify", lowestLevel: "fatal", sinks: ["stderr"] },
      { category: ["logtape", "meta"], lowestLevel: "error", sinks: ["stderr"] },
    ],
  });
}
