import { giveWay } from "../turns.ts";

/** Both databases limit the values in one statement. */
const ROWS_PER_STATEMENT = 500;

export function* batches<Row>(rows: readonly Row[]): Generator<Row[]> {
  for (let start = 0; start < rows.length; start += ROWS_PER_STATEMENT) {
    yield rows.slice(start, start + ROWS_PER_STATEMENT);
  }
}

/** About a millisecond's work. */
const ROWS_PER_READ = 200;

/** Reads a long list a piece at a time. `read` gives the rows that follow `last`. */
export async function readInPieces<Row>(
  read: (last: Row | undefined, limit: number) => Promise<Row[]>,
): Promise<Row[]> {
  const rows: Row[] = [];
  for (;;) {
    const piece = await read(rows.at(-1), ROWS_PER_READ);
    rows.push(...piece);
    if (piece.length < ROWS_PER_READ) return rows;
    await giveWay();
  }
}
