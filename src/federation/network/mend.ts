// Fedify refuses a whole document for one value that it cannot read, such as `updated: ""`. Mastodon reads
// plain JSON and passes over it, so senders never notice. This takes out what is odd, and keeps the rest.

import { Object as Entity } from "@fedify/vocab";
import type { DocumentLoader } from "@fedify/vocab-runtime";
import { giveWay } from "../turns.ts";
import { ACTIVITY_STREAMS, CONTEXT, PUBLIC } from "../vocabulary.ts";
import { USUAL_TERMS } from "./contexts.ts";
import type { Json } from "./json.ts";
import { isJson } from "./json.ts";

/** Enough to try each property of a post and of its attachments. */
const MAX_TRIALS = 150;

/** To a JSON-LD reader a bare `Public` is a relative address, and a text in an unknown language no text. */
function spelledOut(node: Json): Json {
  const everyone = (name: unknown): unknown => (name === "Public" ? PUBLIC : name);
  const spelled = Object.entries(node).map(([key, value]) => {
    if (key === "to" || key === "cc") return [key, [value].flat().map(everyone)];
    return [key, (key === "object" || key === "instrument") && isJson(value) ? spelledOut(value) : value];
  });
  const translated = !node.content && isJson(node.contentMap) && Object.values(node.contentMap)[0];
  return { ...Object.fromEntries(spelled), ...(translated ? { content: translated } : {}) };
}

/** The document as Fedify can read it, and what it reads. Nothing if even its id and type are of no use. */
export async function readLeniently(
  written: Json,
  loaders: { contextLoader: DocumentLoader; documentLoader: DocumentLoader },
): Promise<{ json: Json; entity: Entity } | undefined> {
  let trials = 0;
  const read = (json: unknown): Promise<Entity | undefined> =>
    Entity.fromJsonLd(json, loaders).catch(() => undefined);
  async function isReadable(json: unknown): Promise<boolean> {
    await giveWay();
    return ++trials <= MAX_TRIALS && (await read(json)) !== undefined;
  }

  /** `around` makes a document that holds nothing else but the value, in its place. */
  async function soundPart(value: unknown, around: (part: unknown) => unknown): Promise<unknown> {
    if (await isReadable(around(value))) return value;
    if (Array.isArray(value)) {
      const items: unknown[] = [];
      for (const item of value.slice(0, MAX_TRIALS)) items.push(await soundPart(item, around));
      return items.filter((item) => item !== undefined);
    }
    if (!isJson(value)) return undefined;
    const { id, type, "@context": _, ...rest } = value;
    const frame = { ...(id ? { id } : {}), ...(type ? { type } : {}) };
    if (!(await isReadable(around(frame)))) return undefined;
    const kept: [string, unknown][] = [];
    for (const [key, inner] of Object.entries(rest).slice(0, MAX_TRIALS))
      kept.push([key, await soundPart(inner, (part) => around({ ...frame, [key]: part }))]);
    return { ...frame, ...Object.fromEntries(kept.filter(([, part]) => part !== undefined)) };
  }

  const { "@context": named, ...body } = spelledOut(written);
  const listed = [named ?? []].flat();
  const theirs = listed.includes(ACTIVITY_STREAMS) ? listed : [ACTIVITY_STREAMS, ...listed];
  const whole = { "@context": theirs, ...body };
  const entity = await read(whole);
  if (entity) return { json: whole, entity };

  const context = (await isReadable({ "@context": theirs, type: "Note" }))
    ? theirs
    : [...CONTEXT, USUAL_TERMS];
  const inContext = (part: unknown): Json => ({ "@context": context, ...(part as Json) });
  const sound = await soundPart(body, inContext);
  // With trials run out, what is missing may be who may read it.
  const mended = isJson(sound) && trials <= MAX_TRIALS && (await read(inContext(sound)));
  return mended ? { json: inContext(sound), entity: mended } : undefined;
}
