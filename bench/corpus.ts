import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { parse as parseToml } from "smol-toml";
import { parse as parseYaml } from "yaml";
import { decodeText } from "../src/common/decode.ts";
import { UserError } from "../src/common/errors.ts";

/** Only front matter that all the tools read alike. `url` begins and ends with a slash. */
export type Post = {
  file: string;
  meta: { title: string; date: string; url: string; tags: string[]; authors: string[]; aliases: string[] };
  body: string;
};

/** `images` is called only for the rows that have them, and gives them by their paths among the posts. */
export type Corpus = { posts: Post[]; images(): Promise<Map<string, Uint8Array>> };

const IMAGE = /\.(png|jpe?g|gif|svg|webp|avif)/i;
const IMAGE_FILE = new RegExp(`${IMAGE.source}$`, "i");
const RELATIVE_IMAGE = new RegExp(String.raw`(?<=\]\(|\]: +)(?!\w+:|/)[^\s)]+${IMAGE.source}`, "gi");

/** A fenced block that names a language, up to its closing fence. */
export const CODE_BLOCK = /^```[a-z].*\n[\s\S]*?(?=^```)/gm;

const listOf = (value: unknown): string[] => [value ?? []].flat().map(String);
const rooted = (path: string): string => `/${path.replace(/^\//, "")}`;

function postOf(file: string, text: string): Post {
  const [block = "", fence, fields = ""] = /^(---|\+\+\+)\n([\s\S]*?)\n\1(?:\n|$)/.exec(text) ?? [];
  const meta = (fence === "+++" ? parseToml(fields) : parseYaml(fields, { uniqueKeys: false })) ?? {};
  const path = String(meta.path ?? `posts/${file.replace(/(\/index)?\.\w+$/, "")}`);
  const dated = `${JSON.stringify(meta.date)} ${path}`;
  return {
    file: file.replace(/\.markdown$/, ".md"),
    meta: {
      title: String(meta.title ?? file),
      date: /\d{4}[-/]\d\d[-/]\d\d/.exec(dated)?.[0].replaceAll("/", "-") ?? "2020-01-01",
      url: rooted(path).replace(/\/?$/, "/"),
      tags: listOf(meta.tags),
      authors: listOf(meta.authors),
      aliases: listOf(meta.aliases).map(rooted),
    },
    body: text.slice(block.length),
  };
}

export function readCorpus(folder: string): Corpus {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => name.replaceAll(sep, "/"))
    .sort();
  const read = (name: string): Buffer => readFileSync(join(folder, name));
  const posts = names
    .filter((name) => /\.(md|markdown)$/.test(name) && !name.endsWith("_index.md"))
    .map((name) => postOf(name, decodeText(read(name)).text));
  if (posts.length === 0) throw new UserError(`${folder} has no markdown`, "give --corpus a folder of posts");
  return {
    posts,
    images: async () =>
      new Map(names.filter((name) => IMAGE_FILE.test(name)).map((name) => [name, read(name)])),
  };
}

/** Astro refuses a relative image that is not there, so these are left to lead nowhere from the root. */
export function withoutImages(post: Post): Post {
  return { ...post, body: post.body.replace(RELATIVE_IMAGE, "/images/$&") };
}

/** Each copy's code differs, so that no cache of colours can serve one from another. */
export function multiplied(posts: readonly Post[], times: number): Post[] {
  const copyOf = ({ file, meta, body }: Post, copy: string): Post => ({
    file: `${copy}/${file}`,
    meta: { ...meta, url: `/${copy}${meta.url}`, aliases: meta.aliases.map((alias) => `/${copy}${alias}`) },
    body: body.replace(CODE_BLOCK, `$&${copy}\n`),
  });
  const copies = Array.from({ length: times - 1 }, (_, number) => `copy${number}`);
  return [...posts, ...copies.flatMap((copy) => posts.map((post) => copyOf(post, copy)))];
}
