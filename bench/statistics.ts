export function median(values: readonly number[]): number {
  if (values.length === 0) throw new Error("there is no median of nothing");
  const sorted = values.toSorted((a, b) => a - b);
  const at = (round: (middle: number) => number): number => sorted[round((sorted.length - 1) / 2)] ?? 0;
  return (at(Math.floor) + at(Math.ceil)) / 2;
}
