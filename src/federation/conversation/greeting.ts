import { handleOf } from "../../config/schema.ts";
import { guessedProfile } from "../../manifest/manifest.ts";
import { PATHS } from "../vocabulary.ts";
import type { Blog } from "./layout.ts";

/** One mention at the start of what the sanitizer wrote: a link, in a span or not, or a bare handle. */
const MENTION =
  /^(?:<span>)?<a [^>]*?href="([^"]*)"[^>]*>(?:<span>)?@(?:[^<]|<\/?span[^>]*>)*<\/a>(?:<\/span>)?[,:]?(?:\s|<br>)*|^@([\w.-]+@[\w.:-]*\w)[,:]?(?:\s|<br>)*/;
const MAX_MENTIONS_READ = 10;

/** A reply opens with a mention of the blog because the reader's app put it there. Under the post it says nothing. */
export function withoutGreeting(html: string, { config, origin }: Blog): string {
  const ours = [
    origin + PATHS.actor,
    config.url,
    config.url.slice(0, -1),
    guessedProfile(handleOf(config)),
    handleOf(config),
  ].map((name) => name.toLowerCase());
  let start = html.startsWith("<p>") ? "<p>".length : 0;
  for (let read = 0; read < MAX_MENTIONS_READ; read++) {
    const [whole, href, handle] = MENTION.exec(html.slice(start)) ?? [];
    if (!whole) break;
    if (ours.includes((href ?? handle ?? "").toLowerCase()))
      return (html.slice(0, start) + html.slice(start + whole.length)).replace(/^<p><\/p>/, "") || html;
    start += whole.length;
  }
  return html;
}
