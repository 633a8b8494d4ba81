// Kinds of value that settings and front matter share. Each message completes "it …".
import * as v from "valibot";

export const text = v.string("must be text in quotes");
export const flag = v.boolean("must be true or false");

export function count(least: number): v.GenericSchema<number> {
  const message = `must be a whole number, ${least} or more`;
  return v.pipe(v.number(message), v.integer(message), v.minValue(least, message));
}

/** Intl knows the valid time zones and language tags, and throws at any other. */
export function intlAccepts(attempt: () => unknown): boolean {
  try {
    attempt();
    return true;
  } catch {
    return false;
  }
}

export const languageTag = v.pipe(
  text,
  v.transform((tag) => tag.trim().replaceAll("_", "-")),
  v.check(
    (tag) => /^[a-z]{2,3}(-|$)/i.test(tag) && intlAccepts(() => Intl.getCanonicalLocales(tag)),
    'must be a language tag such as "en" or "pt-BR"',
  ),
  v.transform((tag) => Intl.getCanonicalLocales(tag)[0] ?? tag),
);

export const federateAs = v.union(
  [v.picklist(["article", "note", "full"]), v.literal(false)],
  'must be "article", "note", "full" or false',
);
