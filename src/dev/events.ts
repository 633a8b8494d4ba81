import type { State } from "./session.ts";

export type Events = { stream(): Response; announce(state: State): void; close(): void };

/** Tells open pages of each build, as server-sent events. A page that connects hears of the last one. */
export function createEvents(): Events {
  const pages = new Set<ReadableStreamDefaultController<Uint8Array>>();
  let last = Buffer.from(": building\n\n");
  return {
    stream(): Response {
      let page: ReadableStreamDefaultController<Uint8Array>;
      const body = new ReadableStream<Uint8Array>({
        start(controller): void {
          page = controller;
          pages.add(page);
          page.enqueue(Buffer.concat([Buffer.from("retry: 500\n"), last]));
        },
        cancel: () => void pages.delete(page),
      });
      return new Response(body, { headers: { "Content-Type": "text/event-stream" } });
    },
    announce({ version, diagnostics }): void {
      last = Buffer.from(`data: ${JSON.stringify({ version, diagnostics })}\n\n`);
      for (const page of pages) page.enqueue(last);
    },
    close(): void {
      for (const page of pages) page.close();
      pages.clear();
    },
  };
}
