/** One line of the report. */
export type Result = {
  work: string;
  tool: string;
  /** One for each round. Their median is printed. */
  samples: number[];
  unit: string;
  /** `of` names what the figure is divided by. Lower is better unless `higherIsBetter`. */
  ratio?: { value: number; of: string; mustReach?: number; goal?: number; higherIsBetter?: boolean };
  peakMegabytes?: number;
  megabyteLimit?: number;
  /** CPU time over wall time. */
  busyCores?: number;
};

export type Verdict = "goal" | "held" | "missed" | "unknown";

/** Undefined for a line that has nothing to reach. */
export function verdictOf({ ratio, peakMegabytes, megabyteLimit }: Result): Verdict | undefined {
  if (ratio?.mustReach === undefined) return undefined;
  const reaches = (bar: number): boolean => (ratio.higherIsBetter ? ratio.value >= bar : ratio.value <= bar);
  if (!reaches(ratio.mustReach)) return "missed";
  if (megabyteLimit !== undefined) {
    if (peakMegabytes === undefined) return "unknown";
    if (peakMegabytes >= megabyteLimit) return "missed";
  }
  return ratio.goal !== undefined && reaches(ratio.goal) ? "goal" : "held";
}
