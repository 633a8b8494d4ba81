import { randomUUID } from "node:crypto";
import { hasUndeclaredInputs } from "../../config/own-code.ts";
import type { Config } from "../../config/schema.ts";
import type { Cached, DocumentCache } from "../cache/documents.ts";
import { keyOf } from "../cache/key.ts";
import type { Document } from "../content/document.ts";
import type { Lookups, Rendered, RenderInput } from "../markdown/context.ts";
import type { RenderResult } from "../markdown/render.ts";
import type { RenderTask } from "../markdown/render-all.ts";
import type { BuildRun } from "../run.ts";

type Asked = [question: keyof Lookups, args: string[], answer: string];

type LongPart = "html" | "excerptHtml" | "feedHtml" | "plainBlocks";
type Short = Omit<Rendered, LongPart> & { blockLengths: number[] };
type Stored = Pick<RenderResult, "diagnostics"> & { asked: Asked[]; short: Short; hash: string };

/** `hash` changes whenever the rendering may have. */
export type HashedResult = RenderResult & { hash: string };

/** The document's body is read only if it has to be rendered. */
export type Wanted = {
  input: Omit<RenderInput, "body">;
  document: Pick<Document, "hash" | "body" | "matter">;
};

/** In a key, it limits a rendering to this process: to one `build`, or to `dev` until the code changes. */
export const THIS_PROCESS = randomUUID();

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
      const answer = ask(lookups, question, args);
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
  readonly #cached: Cached<Stored>;
  readonly #documentCache: DocumentCache;

  constructor(cached: Cached<Stored>, documentCache: DocumentCache) {
    this.#cached = cached;
    this.#documentCache = documentCache;
  }

  #text(name: LongPart): string {
    return this.#documentCache.text(this.#cached.texts[name]);
  }

  get html(): string {
    return this.#text("html");
  }

  get excerptHtml(): string {
    return this.#text("excerptHtml");
  }

  get feedHtml(): string {
    return this.#text("feedHtml");
  }

  get plainBlocks(): string[] {
    const joined = this.#text("plainBlocks");
    let end = 0;
    return this.#cached.data.short.blockLengths.map((length) => {
      end += length;
      return joined.slice(end - length, end);
    });
  }
}

function resultOf(cached: Cached<Stored>, documentCache: DocumentCache): HashedResult {
  const { short, diagnostics, hash } = cached.data;
  return { rendered: Object.assign(new LongParts(cached, documentCache), short), diagnostics, hash };
}

function split(
  { html, excerptHtml, feedHtml, plainBlocks, ...short }: Rendered,
  colours: string,
): { short: Short; texts: Record<LongPart | "colours", string> } {
  return {
    short: { ...short, blockLengths: plainBlocks.map(({ length }) => length) },
    texts: { colours, html, excerptHtml, feedHtml, plainBlocks: plainBlocks.join("") },
  };
}

/** A rendering is reused while its input is the same and the site gives the same answers to all that it asked. */
export async function renderOrReuse(
  wanted: readonly Wanted[],
  {
    config,
    lookups,
    documentCache,
    run,
  }: { config: Config; lookups: Lookups; documentCache: DocumentCache; run: BuildRun },
): Promise<HashedResult[]> {
  const scope = hasUndeclaredInputs(config) && THIS_PROCESS;
  const results: HashedResult[] = [];
  const missing: { index: number; input: RenderInput; key: string; colours: string }[] = [];
  for (const [index, { input, document }] of wanted.entries()) {
    const key = keyOf(input, document.hash, scope);
    const known = documentCache.find<Stored>("rendered", input.source);
    if (known?.key === key && (await stillHolds(known.data.asked, lookups)))
      results[index] = resultOf(known, documentCache);
    else
      missing.push({
        index,
        input: { ...input, body: document.body, matter: document.matter },
        key,
        colours: documentCache.text(known?.texts.colours),
      });
  }
  if (missing.length === 0) return results;

  const progress = run.progress("Rendering", missing.length);
  const tasks = missing.map(({ index, input, key, colours }): RenderTask => {
    const recorder = recording(lookups);
    async function done({ rendered, diagnostics }: RenderResult, newColours: string): Promise<void> {
      const asked = await recorder.asked();
      const hash = keyOf(documentCache.epoch, key, asked);
      // A failure is not kept: a plugin may fail for a passing reason.
      if (!rendered) results[index] = { diagnostics, hash };
      else {
        const { short, texts } = split(rendered, newColours);
        results[index] = resultOf(
          documentCache.keep("rendered", input.source, key, { asked, diagnostics, hash, short }, texts),
          documentCache,
        );
      }
      progress.advance();
    }
    return { input, colours, lookups: recorder.lookups, done };
  });
  const { renderAll } = await import("../markdown/render-all.ts");
  await renderAll(tasks, config, run.folders.root, run.sources.readCode).finally(() => progress.finish());
  return results;
}
