import { isIP } from "node:net";
import * as v from "valibot";
import { ENGLISH, type Word } from "../common/word-names.ts";
import type { Component, Context, MadePage, Theme } from "../theme.ts";
import { cacheSettings } from "./cache.ts";
import { codeSettings } from "./code.ts";
import { markdownSettings } from "./markdown.ts";
import { count, federateAs, flag, intlAccepts, languageTag, text } from "./values.ts";

export const DEFAULT_PORT = 3000;

function isWebAddress(value: string): boolean {
  const url = URL.parse(value);
  return url !== null && /^https?:$/.test(url.protocol) && !url.search && !url.hash && !url.username;
}

function isAddressRange(value: string): boolean {
  const [, address = "", bits = "0"] = /^([^/%]*)(?:\/(\d+))?$/.exec(value) ?? [];
  return isIP(address) !== 0 && Number(bits) <= (isIP(address) === 4 ? 32 : 128);
}

const ACCOUNT = /^(https?:\/\/\S+|@?[^@\s/]+@[^@\s/]+)$/;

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
  handleHost: v.optional(v.picklist(["site", "server"], 'must be "site" or "server"')),
  alsoKnownAs: v.optional(
    v.array(
      v.pipe(text, v.regex(ACCOUNT, 'must be an address or a handle such as "@me@social.example"')),
      "must be a list of accounts",
    ),
    [],
  ),
  showFollowers: v.optional(flag, true),
  discoverable: v.optional(flag, true),
  indexable: v.optional(flag, true),
  notify: v.optional(
    v.pipe(text, v.regex(ACCOUNT, 'must be an address or a handle such as "@me@social.example"')),
  ),
  approveReplies: v.optional(flag, false),
  settleSeconds: v.optional(v.pipe(v.number("must be a number"), v.minValue(0, "must be 0 or more")), 60),
  allowPrivateAddresses: v.optional(flag, false),
  trustedProxies: v.optional(
    v.array(
      v.pipe(text, v.check(isAddressRange, 'must be an IP address, or a range such as "10.0.0.0/8"')),
      "must be a list of addresses",
    ),
  ),
});

const person = {
  url: v.optional(text),
  bio: v.optional(text),
  fediverse: v.optional(
    v.pipe(text, v.regex(/^@[^@\s]+@[^@\s]+$/, 'must be a handle such as "@ada@social.example"')),
  ),
};

const word = v.optional(text);
const words = v.strictObject(
  Object.fromEntries(Object.keys(ENGLISH).map((name) => [name, word])) as Record<Word, typeof word>,
);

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
  author: v.optional(v.strictObject({ name: text, ...person })),
  authors: v.optional(
    v.record(
      text,
      v.strictObject({ name: v.optional(text), ...person }),
      'must be details by name, such as { Ada: { bio: "…" } }',
    ),
    {},
  ),
  me: v.optional(v.array(text, "must be a list of addresses"), []),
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
  markdown: v.optional(markdownSettings, {}),
  code: v.optional(codeSettings, {}),
  cache: v.optional(cacheSettings),
  components: v.optional(
    v.record(
      v.string(),
      v.custom<Component>((value) => typeof value === "function", "must be a function that gives markup"),
      "must be functions by name",
    ),
    {},
  ),
  frontMatter: v.optional(v.record(text, text, 'must be your keys with ours, such as { added: "date" }'), {}),
  data: v.optional(
    v.record(
      text,
      v.pipe(text, v.regex(/\.(ya?ml|toml|json|[ct]sv)$/i, "must be a YAML, TOML, JSON or CSV file")),
      'must be files by name, such as { books: "books.yaml" }',
    ),
    {},
  ),
  pages: v.optional(
    v.custom<(context: Context) => MadePage[] | Promise<MadePage[]>>(
      (value) => typeof value === "function",
      "must be a function that gives a list of { path, title, body }",
    ),
  ),
  sections: v.optional(
    v.record(
      v.pipe(
        text,
        v.regex(
          /^(?!(posts|notes)$)[^/.][^\\]*(?<!\/)$/,
          "must be a folder in content/, other than posts and notes",
        ),
      ),
      v.strictObject({ title: text, description: v.optional(text) }),
      'must be folders with their titles, such as { talks: { title: "Talks" } }',
    ),
    {},
  ),
  theme: v.optional(
    v.custom<string | Theme>(
      (theme) => typeof theme === "string" || (typeof theme === "object" && theme !== null),
      'must be a name such as "plain", or an object such as { variables: { "--accent": "teal" } }',
    ),
    "default",
  ),
  words: v.optional(
    v.record(languageTag, words, 'must be words by language, such as { en: { older: "Earlier" } }'),
    {},
  ),
  publishFiles: v.optional(
    v.array(
      v.pipe(
        text,
        v.transform((file) => file.normalize("NFC").replace(/^\.\/|\/$/g, "")),
        v.regex(
          /^(content|public)\/./,
          'must be a file or folder in content/ or public/, such as "public/.vimrc"',
        ),
      ),
      "must be a list of files",
    ),
    [],
  ),
  listing: v.optional(v.picklist(["excerpt", "full"], 'must be "excerpt" or "full"'), "excerpt"),
  license: v.optional(text),
  comments: v.optional(flag, true),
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

/** WebFinger must answer at the top of this host, which a site under a path on a static host cannot do. */
export function handleHostOf(config: Config): string {
  const site = new URL(config.url);
  const choice = config.federation.handleHost ?? (site.pathname === "/" ? "site" : "server");
  return choice === "site" ? site.host : new URL(originOf(config)).host;
}

/** The account's handle without the leading @. */
export function handleOf(config: Config): string {
  return `${config.federation.username}@${handleHostOf(config)}`;
}
