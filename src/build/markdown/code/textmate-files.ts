import { resolve } from "node:path";
import { decodeText } from "../../../common/decode.ts";
import { FILE_START, type Position } from "../../../common/diagnostic.ts";
import { codeOf, DiagnosticsError, messageOf } from "../../../common/errors.ts";
import type { TextMateSource } from "../../../config/code.ts";
import { configFileIn, positionOfSetting } from "../../../config/load.ts";

/** The blog's folder, and how to read a grammar or theme in it. */
export type CodeHome = { root: string; read(file: string): Buffer };

/** A problem with the setting at `keys`, under `code`. */
export function settingError(home: CodeHome, keys: string[], cause: string, fix: string): DiagnosticsError {
  const file = configFileIn(home.root) ?? "postrider.config.ts";
  const position = positionOfSetting(home.root, ["code", ...keys]);
  return new DiagnosticsError([{ severity: "error", file, ...position, cause, fix }]);
}

async function parse(file: string, text: string): Promise<unknown> {
  if (text.trimStart().startsWith("<")) return (await import("fast-plist")).parse(text);
  if (/[.-]ya?ml(-\w+)?$/i.test(file)) return (await import("yaml")).parse(text, { prettyErrors: true });
  // Editors allow comments and trailing commas in these files.
  return (await import("json5")).default.parse(text);
}

function positionOf(error: unknown): Position {
  const { lineNumber, columnNumber, linePos } = error as {
    lineNumber?: number;
    columnNumber?: number;
    linePos?: { line: number; col: number }[];
  };
  return {
    line: lineNumber ?? linePos?.[0]?.line ?? FILE_START.line,
    column: columnNumber ?? linePos?.[0]?.col ?? FILE_START.column,
  };
}

/** A grammar or theme, from JSON, YAML or a property list if `source` is a path. */
export async function readTextMate(source: TextMateSource, home: CodeHome, keys: string[]): Promise<unknown> {
  if (typeof source !== "string") return "default" in source ? source.default : source;
  const bytes = await Promise.try(home.read, resolve(home.root, source)).catch((error) => {
    const why = codeOf(error) === "ENOENT" ? "does not exist" : "cannot be read";
    throw settingError(home, keys, `the file "${source}" ${why}`, "give its path from the blog's folder");
  });
  try {
    return await parse(source, decodeText(bytes).text);
  } catch (error) {
    const cause = `the file cannot be read: ${messageOf(error).split("\n")[0]}`;
    const fix = "correct it; it must be JSON, YAML or an XML property list";
    throw new DiagnosticsError([{ severity: "error", file: source, ...positionOf(error), cause, fix }]);
  }
}
