import type { PluggableList } from "unified";
import * as v from "valibot";

export const DEFAULT_PORT = 3000;

const text = v.string("must be text in quotes");
const flag = v.boolean("must be true or false");

function count(least: number): v.GenericSchema<number> {
  const message = `must be a whole number, ${least} or more`;
  return v.pipe(v.number(message), v.integer(message), v.minValue(least, message));
}

function isWebAddress(value: string): boolean {
  const url = URL.parse(value);
  return url !== null && /^https?:$/.test(url.protocol) && !url.search && !url.hash && !url.username;
}

/** Intl knows the valid time zones and language tags, and throws at any other. */
function intlAccepts(attempt: () => unknown): boolean {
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

const plugins = v.optional(
  v.custom<PluggableList>(Array.isArray, "must be a list of plugins, such as [plugin, [other, options]]"),
  [],
);

const federation = v.strictObject({
  username: v.optional(
    v.pipe(
      text,
      v.regex(/^\w+([.-]+\w+)*$/, "must be ASCII letters, digits and _, with . or - only inside"),
      v.maxLength(128, "must be at most 128 characters"),
    ),
    "blog",
  ),
  origin: v.optional(
    v.pipe(
      text,
      v.check(
        (value) => isWebAddress(value) && new URL(value).pathname === "/",
        'must be a scheme and host with no path, such as "https://ap.blog.example"',
      ),
      v.transform((value) => new URL(value).origin),
    ),
  ),
  name: v.optional(text),
  bio: v.optional(text),
  avatar: v.optional(text),
  header: v.optional(text),
  fields: v.optional(v.record(text, text, 'must be names and values, such as { Code: "https://…" }'), {}),
  federate: v.optional(federateAs),
  settleSeconds: v.optional(v.pipe(v.number("must be a number"), v.minValue(0, "must be 0 or more")), 60),
  allowPrivateAddresses: v.optional(flag, false),
});

export const configSchema = v.strictObject({
  title: v.optional(text, "A Postrider blog"),
  description: v.optional(text, ""),
  url: v.optional(
    v.pipe(
      text,
      v.check(isWebAddress, 'must be a whole address, such as "https://blog.example"'),
      v.transform((value) => new URL(value).href.replace(/\/*$/, "/")),
    ),
    `http://localhost:${DEFAULT_PORT}`,
  ),
  language: v.optional(languageTag, "en"),
  timezone: v.optional(
    v.pipe(
      text,
      v.check(
        (timeZone) => timeZone === "UTC" || intlAccepts(() => new Intl.DateTimeFormat("en", { timeZone })),
        'must be a time zone such as "Europe/Berlin"',
      ),
    ),
    "UTC",
  ),
  author: v.optional(v.strictObject({ name: text, url: v.optional(text) })),
  permalink: v.optional(
    v.pipe(
      text,
      v.check(
        (pattern) => pattern.includes(":slug") && !/:(?!slug|year|month|day)/.test(pattern),
        'must hold :slug and may hold :year, :month and :day, such as "/:year/:slug/"',
      ),
    ),
    "/posts/:slug/",
  ),
  postsPerPage: v.optional(count(1), 10),
  feedEntries: v.optional(count(1), 20),
  menu: v.optional(v.array(v.strictObject({ label: text, url: text }), "must be a list of { label, url }")),
  markdown: v.optional(v.strictObject({ remarkPlugins: plugins, rehypePlugins: plugins }), {}),
  search: v.optional(flag, true),
  socialCards: v.optional(flag, true),
  optimizeImages: v.optional(flag, true),
  federate: v.optional(federateAs),
  federation: v.optional(federation, {}),
});

/** What a user writes in `postrider.config.ts`. */
export type UserConfig = v.InferInput<typeof configSchema>;

/** The same with defaults filled in. `url` ends in a slash. */
export type Config = v.InferOutput<typeof configSchema>;

export type FederateAs = v.InferOutput<typeof federateAs>;

/** The origin of the actor and of every object id. */
export function originOf(config: Config): string {
  return config.federation.origin ?? new URL(config.url).origin;
}

/** The account's handle without the leading @. */
export function handleOf(config: Config): string {
  return `${config.federation.username}@${new URL(config.url).host}`;
}
