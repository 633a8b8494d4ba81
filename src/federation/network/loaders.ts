import { AsyncLocalStorage } from "node:async_hooks";
import { type KvStore, kvCache } from "@fedify/fedify";
import { type DocumentLoader, FetchError, preloadedContexts } from "@fedify/vocab-runtime";
import { RefusedError } from "../../common/http/guard.ts";
import { TooLargeError } from "../../common/http/limits.ts";
import type { Client, Reply } from "./client.ts";

/** A file that a user uploaded to a server must not pass for one of its actors. */
const ACTIVITY_TYPES = /^application\/(activity|ld)\+json\b/i;
const ANY_TYPE = /^/;

/** An activity names the documents that it needs, and anyone can send one. */
export const MAX_FETCHES = 16;

const budgets = new AsyncLocalStorage<{ fetches: number; metOutage: boolean }>();

/** Limits the documents that `work` loads, and says whether a server failed in a way that may pass. */
export async function withFetchBudget<Result>(
  work: () => Promise<Result>,
): Promise<{ result: Result; metOutage: boolean }> {
  const budget = { fetches: 0, metOutage: false };
  return { result: await budgets.run(budget, work), metOutage: budget.metOutage };
}

async function getWithinBudget(client: Client, url: URL): Promise<Reply> {
  const budget = budgets.getStore();
  if (!budget) return client.get(url);
  if (++budget.fetches > MAX_FETCHES) throw new RefusedError("the activity needs too many documents");
  try {
    const reply = await client.get(url);
    budget.metOutage ||= reply.status === 429 || reply.status >= 500;
    return reply;
  } catch (error) {
    budget.metOutage ||= !(error instanceof RefusedError || error instanceof TooLargeError);
    throw error;
  }
}

function loader(client: Client, allowedTypes: RegExp): DocumentLoader {
  return async (address) => {
    const { url, status, headers, body } = await getWithinBudget(client, new URL(address));
    if (status !== 200) {
      throw new FetchError(
        address,
        `HTTP ${status}`,
        status >= 400 && status < 600 ? new Response(null, { status }) : undefined,
      );
    }
    if (!allowedTypes.test(headers["content-type"] ?? ""))
      throw new FetchError(address, "wrong content type");
    return { contextUrl: null, documentUrl: url.href, document: JSON.parse(body.toString()) };
  };
}

/** Lets Fedify fetch keys and actors through our client, so that those requests are signed and guarded. */
export function documentLoader(client: Client): DocumentLoader {
  return loader(client, ACTIVITY_TYPES);
}

/** The common contexts ship with Fedify. Only a server's own, as Pleroma has, is fetched. */
export function contextLoader(client: Client, kv: KvStore): DocumentLoader {
  const remote = kvCache({ loader: loader(client, ANY_TYPE), kv, prefix: ["context"] });
  return async (url, options) =>
    Object.hasOwn(preloadedContexts, url)
      ? { contextUrl: null, documentUrl: url, document: preloadedContexts[url] }
      : remote(url, options);
}
