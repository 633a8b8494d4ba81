/** Rows of cells, and a cell's lines. */
export type Rows = string[][][];

/** Nothing for a table whose cells span several rows or columns. */
export function gridRows(lines: readonly string[]): Rows | undefined {
  const edges = [...(lines[0] ?? "").matchAll(/\+/g)].map(({ index }) => index);
  const rows: Rows = [];
  for (const line of lines) {
    const isRule = /^\+[-=+]+\+$/.test(line);
    const characters = [...line];
    if (!edges.every((edge) => characters[edge] === (isRule ? "+" : "|"))) return undefined;
    if (isRule) rows.push(edges.slice(1).map(() => []));
    else
      rows.at(-1)?.forEach(
        (cell, index) =>
          void cell.push(
            characters
              .slice((edges[index] ?? 0) + 1, edges[index + 1])
              .join("")
              .trimEnd(),
          ),
      );
  }
  return rows.slice(0, -1);
}

/** A line whose first cell is empty goes on with the row above it. */
export function simpleRows(lines: readonly string[]): Rows | undefined {
  const starts = [...(lines[0] ?? "").matchAll(/=+/g)].map(({ index }) => index);
  const rows: Rows = [];
  for (const line of lines.filter((one) => !/^[-= ]*$/.test(one))) {
    if (starts.some((start) => line[start - 1]?.trim())) return undefined;
    const cells = starts.map((start, index) => line.slice(start, starts[index + 1]).trim());
    if (cells[0] || rows.length === 0) rows.push(cells.map(() => []));
    for (const [index, cell] of cells.entries()) rows.at(-1)?.[index]?.push(cell);
  }
  return rows;
}
