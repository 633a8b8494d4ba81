import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { stringify } from "yaml";
import { readContent } from "../build/content/read-content.ts";
import { isoInZone } from "../build/content/time-zone.ts";
import { requireBlog } from "../build/require-blog.ts";
import { UserError } from "../common/errors.ts";
import { slugify } from "../common/paths.ts";
import { oneLine } from "../common/text.ts";
import type { Folders } from "../config/folders.ts";
import { loadConfig } from "../config/load.ts";
import { createFile } from "./create-file.ts";

const MAX_TITLE_LENGTH = 1000;
/** At four bytes a character, this still fits in a file's name. */
const MAX_SLUG_CHARACTERS = 56;

/** The front matter of a post that begins now. */
export function frontMatterFor(title: string, timeZone: string, { draft }: { draft: boolean }): string {
  const quoted = stringify(title, { defaultStringType: "QUOTE_DOUBLE", lineWidth: 0 });
  const date = isoInZone(Date.now(), timeZone);
  return `---\ntitle: ${quoted}date: ${date}\nid: ${randomUUID()}\n${draft ? "draft: true\n" : ""}---\n\n`;
}

function slugOf(title: string): string {
  // With a dot, "Hello.fr" would be named like a translation.
  const whole = [...slugify(title.replaceAll(".", " "))];
  const cut = whole.slice(0, MAX_SLUG_CHARACTERS).join("");
  return (whole.length > MAX_SLUG_CHARACTERS ? cut.replace(/-[^-]*$/, "") : cut) || "post";
}

/** Writes a draft under a name that no other post has, and gives its file. */
export async function newPost(folders: Folders, written: string): Promise<string> {
  const title = oneLine(written);
  if (!title) throw new UserError("the title is empty", 'give one: postrider new "My post"');
  if (title.length > MAX_TITLE_LENGTH) {
    throw new UserError("the title is longer than 1,000 characters", "shorten it");
  }
  requireBlog(folders);
  const config = await loadConfig(folders.root);
  const { documents } = readContent(folders, config, { drafts: true, now: Date.now() }, []);
  const taken = new Set(
    documents.filter(({ kind }) => kind === "post").map(({ meta, name }) => meta.slug ?? slugify(name)),
  );
  const day = isoInZone(Date.now(), config.timezone).slice(0, 10);
  const text = frontMatterFor(title, config.timezone, { draft: true });
  for (let attempt = 1; ; attempt++) {
    const slug = slugOf(title) + (attempt > 1 ? `-${attempt}` : "");
    const file = join(folders.content, "posts", `${day}-${slug}.md`);
    if (!taken.has(slug) && createFile(file, text)) return file;
  }
}
