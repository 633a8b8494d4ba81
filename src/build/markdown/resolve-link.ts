import { posix } from "node:path";
import { slug } from "github-slugger";
import { decodePath, isExternal } from "../../common/paths.ts";
import { isMarkdown } from "../content/document.ts";
import type { Lookups, RenderInput } from "./context.ts";

type Origin = Pick<RenderInput, "source" | "path">;

/** The files under `content/` that a link may mean. `@/` starts at the top, as in Zola. */
function sourcesMeant(target: string, source: string): string[] {
  const name = decodePath(target).normalize("NFC");
  if (name.startsWith("@/")) return [name.slice(2), `posts/${name.slice(2)}`];
  if (name.startsWith("/")) return isMarkdown(name) ? [name.replace(/^\/(content\/)?/, "")] : [];
  return [posix.join(posix.dirname(source), name)];
}

/**
 * Finds what a link means: first as a file beside the source, as an editor or GitHub would, then as a URL
 * from the page. `href` starts at the host, so it holds on any page; a link to nothing stays as written.
 * `byName` is the last resort, for a vault, where a file is found wherever it is.
 */
export function resolveLink(
  written: string,
  from: Origin,
  base: string,
  lookups: Lookups,
  byName?: (name: string) => string | undefined,
): { href: string; path?: string } {
  if (isExternal(written)) return { href: written };
  const [, target = "", suffix = ""] = /^([^?#]*)(.*)$/s.exec(written) ?? [];
  if (!target) return { href: written };
  const found = (path: string): { href: string; path: string } => ({ href: base + path + suffix, path });

  for (const source of sourcesMeant(target, from.source)) {
    const path = lookups.pathOfSource(source);
    // Obsidian and editors name a heading by its words.
    const heading = /^#(.*\s.*)/s.exec(decodePath(suffix))?.[1];
    if (path)
      return heading && isMarkdown(source) ? { href: `${base}${path}#${slug(heading)}`, path } : found(path);
  }
  if (target.startsWith("/")) {
    const hasBase = base !== "" && target.startsWith(`${base}/`) && !lookups.hasPath(target);
    return found(hasBase ? target.slice(base.length) : target);
  }
  const path = URL.parse(target, `http://site${from.path}`)?.pathname ?? target;
  if (lookups.hasPath(path)) return found(path);
  const named = byName ? byName(decodePath(target)) : undefined;
  return named ? found(named) : { href: written, path };
}
