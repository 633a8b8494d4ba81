import { setFlagsFromString } from "node:v8";

/**
 * V8 sizes its heap by the machine's memory, and on a large one lets a burst of deliveries leave some
 * 200 MB of garbage. Unlike the limits, these rates of growth can still be set in a running process.
 */
export function keepHeapSmall(): void {
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--heap-growing-percent=50");
}
