export type Tag = { name: string; index: number; attributes: Map<string, string> };

const TAG = /<!--[\s\S]*?(?:-->|$)|<([a-z][\w-]*)((?:"[^"]*"|'[^']*'|[^"'<>])*)>/gi;
const ATTRIBUTE = /([\w:-]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+)))?/g;

/** The opening tags that link, embed or can be linked to. A scan, since parsing every page would be slow. */
export function tagsIn(html: string): Tag[] {
  const tags: Tag[] = [];
  for (const { 1: name = "", 2: rest = "", index } of html.matchAll(TAG)) {
    if (!/\b(id|name|href|src)\s*=/i.test(rest)) continue;
    const attributes = new Map<string, string>();
    for (const [, key = "", double, single, bare] of rest.matchAll(ATTRIBUTE)) {
      attributes.set(key.toLowerCase(), (double ?? single ?? bare ?? "").replaceAll("&amp;", "&"));
    }
    tags.push({ name: name.toLowerCase(), index, attributes });
  }
  return tags;
}
