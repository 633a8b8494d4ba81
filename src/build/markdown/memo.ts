import { isDeepStrictEqual } from "node:util";
import { sha256 } from "../../common/hash.ts";
import type { Lookups } from "./context.ts";
import type { Renderer, RenderResult } from "./render.ts";

type Asked = [question: keyof Lookups, args: string[], answer: unknown];

/** Renderings by source. It holds for one config: whoever keeps one must drop it when that changes. */
export type RenderMemo = Map<string, { input: string; asked: Asked[]; result: RenderResult }>;

const ask = (lookups: Lookups, question: keyof Lookups, args: string[]): unknown =>
  Reflect.apply(lookups[question], undefined, args);

async function stillHolds(asked: readonly Asked[], lookups: Lookups): Promise<boolean> {
  for (const [question, args, answer] of asked) {
    if (!isDeepStrictEqual(await ask(lookups, question, args), answer)) return false;
  }
  return true;
}

function recording(lookups: Lookups, asked: Asked[]): Lookups {
  return new Proxy(lookups, {
    get:
      (_, question: keyof Lookups) =>
      (...args: string[]): unknown => {
        const answer = ask(lookups, question, args);
        asked.push([question, args, answer]);
        return answer;
      },
  });
}

/** Reuses a rendering while its input is the same and the site gives the same answers to all that it asked. */
export function memoized(render: Renderer, memo: RenderMemo): Renderer {
  return async (input, lookups) => {
    const hash = sha256(JSON.stringify(input));
    const known = memo.get(input.source);
    if (known?.input === hash && (await stillHolds(known.asked, lookups))) return known.result;
    const asked: Asked[] = [];
    const result = await render(input, recording(lookups, asked));
    for (const entry of asked) entry[2] = await entry[2];
    memo.set(input.source, { input: hash, asked, result });
    return result;
  };
}
