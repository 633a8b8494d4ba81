/** Tells the user how far long work has come. */
export type Progress = (label: string, total: number) => { advance(): void; finish(): void };

export const SILENT: Progress = () => ({ advance(): void {}, finish(): void {} });

/** Work that ends sooner than this is not worth a line. */
const TERMINAL = { afterMs: 300, everyMs: 80 };
const LOG = { afterMs: 3000, everyMs: 10_000 };
const BAR_WIDTH = 20;
const CLEAR_LINE = "\r\x1b[K";

type Stream = { isTTY?: boolean; columns?: number; write(text: string): unknown };

function bar(done: number, total: number): string {
  return "█".repeat(Math.round((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, "░");
}

/** One updating line on a terminal, and a plain line now and then in a log. */
export function progressOn(stream: Stream, now: () => number = () => performance.now()): Progress {
  const isTerminal = stream.isTTY && process.env.TERM !== "dumb";
  const { afterMs, everyMs } = isTerminal ? TERMINAL : LOG;
  return (label, total) => {
    const start = now();
    let nextAt = start + afterMs;
    let done = 0;
    let shown = false;
    return {
      // No timer: rendering holds the event loop, so one would not fire.
      advance(): void {
        done++;
        if (done >= total || now() < nextAt) return;
        nextAt = now() + everyMs;
        shown = true;
        if (!isTerminal) return void stream.write(`${label}: ${done} of ${total}\n`);
        // A line that wrapped could not be redrawn.
        const line = `${label} ${done}/${total} ${bar(done, total)}`.slice(0, (stream.columns || 80) - 1);
        stream.write(CLEAR_LINE + line);
      },
      finish(): void {
        if (!shown) return;
        const seconds = ((now() - start) / 1000).toFixed(1);
        stream.write(isTerminal ? CLEAR_LINE : `${label}: ${done} done in ${seconds} s\n`);
      },
    };
  };
}
