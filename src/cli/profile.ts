export type Stopwatch = {
  lap(phase: string): void;
  milliseconds(): Record<string, number>;
  lines(): string[];
};

/** Each lap is the time since the one before, and the first is that since the process began. */
export function startStopwatch(): Stopwatch {
  const laps = new Map<string, number>();
  let last = 0;
  const milliseconds = (): Record<string, number> =>
    Object.fromEntries([...laps, ["total", last] as const].map(([phase, time]) => [phase, Math.round(time)]));
  return {
    lap(phase) {
      const now = performance.now();
      laps.set(phase, (laps.get(phase) ?? 0) + now - last);
      last = now;
    },
    milliseconds,
    lines: () =>
      Object.entries(milliseconds()).map(([phase, time]) => `${String(time).padStart(7)} ms  ${phase}`),
  };
}
