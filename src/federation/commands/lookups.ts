import type { Identity } from "../identity.ts";
import { aliasQueries } from "../lookup-queries.ts";
import type { Survey } from "../publishing/survey.ts";
import { type Lookup, newLookup } from "../store/lookups.ts";
import type { Store } from "../store/store.ts";

/** Tries once more each lookup that something to be sent still lacks, also those that were given up. */
export async function lookUpNow(
  { steps, manifest, now }: Survey,
  identity: Identity,
  store: Store,
): Promise<Lookup[]> {
  const stored = new Map((await store.lookups.all()).map((lookup) => [lookup.query, lookup]));
  const queries = steps.flatMap((step) => (step.activity ? (step.queries ?? []) : []));
  const open = [...new Set([...queries, ...aliasQueries(manifest?.profile)])]
    .map((query) => stored.get(query) ?? newLookup(query, now))
    .filter(({ outcome }) => outcome.state === "pending" || outcome.state === "missing");
  if (open.length === 0) return [];

  // Loaded late, because the client brings Fedify with it.
  const { createClient } = await import("../network/client.ts");
  const { lookUp } = await import("../outreach/look-up.ts");
  const client = createClient(identity);
  return Promise.all(open.map((lookup) => lookUp(lookup, { identity, store, client }))).finally(client.close);
}
