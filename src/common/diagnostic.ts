import { printable } from "./terminal.ts";

/** Lines and columns count from 1. */
export type Position = { line: number; column: number };

export type Diagnostic = Position & {
  severity: "error" | "warning";
  /** Relative to the blog's folder. */
  file: string;
  cause: string;
  fix: string;
};

export const FILE_START: Position = { line: 1, column: 1 };

/** Collects the problems of one file. */
export type Reporter = Record<Diagnostic["severity"], (at: Position, cause: string, fix: string) => void>;

export function reporterFor(file: string, into: Diagnostic[]): Reporter {
  const report =
    (severity: Diagnostic["severity"]) =>
    ({ line, column }: Position, cause: string, fix: string): void => {
      into.push({ severity, file, line, column, cause, fix });
    };
  return { error: report("error"), warning: report("warning") };
}

export function positionAt(text: string, offset: number): Position {
  const above = text.slice(0, offset);
  let line = 1;
  let start = 0;
  for (let end = above.indexOf("\n"); end >= 0; end = above.indexOf("\n", start)) {
    line++;
    start = end + 1;
  }
  return { line, column: above.length - start + 1 };
}

/** Leads with the position, so that editors and terminals link to it. */
export function formatDiagnostic({ severity, file, line, column, cause, fix }: Diagnostic): string {
  return `${printable(`${file}:${line}:${column}: ${severity}: ${cause}`)}\n  fix: ${printable(fix)}`;
}

export function byPosition(a: Diagnostic, b: Diagnostic): number {
  if (a.file !== b.file) return a.file < b.file ? -1 : 1;
  return a.line - b.line || a.column - b.column;
}

const MAX_PLACES = 10;

/** Warnings that differ only in their place become one, which names the first few places. */
export function formatFolded(diagnostics: readonly Diagnostic[]): string[] {
  const alike = Map.groupBy(diagnostics, (one) =>
    one.severity === "warning" ? `${one.cause}\n${one.fix}` : one,
  );
  return [...alike.values()].map(([first, ...others]) => {
    const text = formatDiagnostic(first as Diagnostic);
    if (others.length === 0) return text;
    const places = others.slice(0, MAX_PLACES).map(({ file, line }) => printable(`${file}:${line}`));
    const more = others.length - places.length;
    return `${text}\n  also at: ${places.join(", ")}${more > 0 ? ` and ${more} more, which \`postrider build --verbose\` lists` : ""}`;
  });
}
