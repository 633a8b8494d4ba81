import type { Config } from "../../config/schema.ts";
import { keyOf } from "../cache/key.ts";
import type { Memory, Remembered } from "../cache/memory.ts";
import { asCode, asOurs } from "../cache/reads.ts";
import type { Document } from "../content/document.ts";
import type { Job } from "../job.ts";
import type { Lookups, Rendered, RenderInput } from "../markdown/context.ts";
import type { RenderResult } from "../markdown/render.ts";
import type { RenderTask } from "../markdown/render-all.ts";

type Asked = [question: keyof Lookups, args: string[], answer: string];

type Short = Omit<Rendered, "html" | "excerptHtml" | "feedHtml" | "plainBlocks"> & { blockLengths: number[] };
type Stored = Pick<RenderResult, "diagnostics"> & { asked: Asked[]; short: Short; hash: string };

/** `hash` changes whenever the rendering may have. */
export type HashedResult = RenderResult & { hash: string };

/** The document's body is read only if it has to be rendered. */
export type Wanted = {
  input: Omit<RenderInput, "body">;
  document: Pick<Document, "hash" | "body" | "matter">;
};

const ask = (lookups: Lookups, question: keyof Lookups, args: string[]): unknown =>
  Reflect.apply(lookups[question], undefined, args);

const spelled = (answer: unknown): string => JSON.stringify(answer) ?? "";

async function stillHolds(asked: readonly Asked[], lookups: Lookups): Promise<boolean> {
  for (const [question, args, answer] of asked) {
    const now = ask(lookups, question, args);
    if (spelled(now instanceof Promise ? await now : now) !== answer) return false;
  }
  return true;
}

function recording(lookups: Lookups): { lookups: Lookups; asked(): Promise<Asked[]> } {
  const answers = new Map<string, [keyof Lookups, string[], unknown]>();
  const get =
    (_: Lookups, question: keyof Lookups) =>
    (...args: string[]): unknown => {
      const answer = asOurs(() => ask(lookups, question, args));
      answers.set(`${question} ${args.join("\0")}`, [question, args, answer]);
      return answer;
    };
  return {
    lookups: new Proxy(lookups, { get }),
    asked: () =>
      Promise.all(
        [...answers.values()].map(
          async ([question, args, answer]): Promise<Asked> => [question, args, spelled(await answer)],
        ),
      ),
  };
}

/** The long parts of a rendering, which are read from the cache each time that they are asked for. */
class LongParts {
  readonly #remembered: Remembered<Stored>;
  readonly #memory: Memory;

  constructor(remembered: Remembered<Stored>, memory: Memory) {
    this.#remembered = remembered;
    this.#memory = memory;
  }

  #text(index: number): string {
    return this.#memory.text(this.#remembered.texts[index]);
  }

  get html(): string {
    return this.#text(1);
  }

  get excerptHtml(): string {
    return this.#text(2);
  }

  get feedHtml(): string {
    return this.#text(3);
  }

  get plainBlocks(): string[] {
    const joined = this.#text(4);
    let end = 0;
    return this.#remembered.data.short.blockLengths.map((length) => {
      end += length;
      return joined.slice(end - length, end);
    });
  }
}

function resultOf(remembered: Remembered<Stored>, memory: Memory): HashedResult {
  const { short, diagnostics, hash } = remembered.data;
  return { rendered: Object.assign(new LongParts(remembered, memory), short), diagnostics, hash };
}

function split(
  { html, excerptHtml, feedHtml, plainBlocks, ...short }: Rendered,
  colours: string,
): { short: Short; texts: string[] } {
  return {
    short: { ...short, blockLengths: plainBlocks.map(({ length }) => length) },
    texts: [colours, html, excerptHtml, feedHtml, plainBlocks.join("")],
  };
}

/** A rendering is reused while its input is the same and the site gives the same answers to all that it asked. */
export async function renderOrRecall(
  wanted: readonly Wanted[],
  { config, lookups, memory, job }: { config: Config; lookups: Lookups; memory: Memory; job: Job },
): Promise<HashedResult[]> {
  const results: HashedResult[] = [];
  const missing: { index: number; input: RenderInput; key: string; colours: string }[] = [];
  for (const [index, { input, document }] of wanted.entries()) {
    const key = keyOf(input, document.hash);
    const known = memory.find<Stored>("rendered", input.source);
    if (known?.key === key && (await stillHolds(known.data.asked, lookups)))
      results[index] = resultOf(known, memory);
    else
      missing.push({
        index,
        input: { ...input, body: document.body, matter: document.matter },
        key,
        colours: memory.text(known?.texts[0]),
      });
  }
  if (missing.length === 0) return results;

  const progress = job.progress("Rendering", missing.length);
  const tasks = missing.map(({ index, input, key, colours }): RenderTask => {
    const recorder = recording(lookups);
    async function done({ rendered, diagnostics }: RenderResult, newColours: string): Promise<void> {
      const asked = await recorder.asked();
      const hash = keyOf(memory.era, key, asked);
      // A failure is not kept: a plugin may fail for a passing reason.
      if (!rendered) results[index] = { diagnostics, hash };
      else {
        const { short, texts } = split(rendered, newColours);
        results[index] = resultOf(
          memory.keep("rendered", input.source, key, { asked, diagnostics, hash, short }, texts),
          memory,
        );
      }
      progress.advance();
    }
    return { input, colours, lookups: recorder.lookups, done };
  });
  const { renderAll } = await import("../markdown/render-all.ts");
  await asCode(() => renderAll(tasks, config, job.folders.root)).finally(() => progress.finish());
  return results;
}
