import type { Root } from "hast";
import { eachElement } from "../../common/hast.ts";
import type { HtmlOptions } from "./options.ts";

const ACTIVE: Record<string, [what: string, fix: string]> = {
  script: ["a script", "check that you still want it, and that it still runs"],
  form: ["a form", "check that something still answers it"],
  object: ["a plug-in object", "replace it if browsers no longer play it"],
  embed: ["a plug-in object", "replace it if browsers no longer play it"],
};

/** Rewrites every URL, and reports what may not work in its new home. */
export function rewriteAddresses(tree: Root, { rewriteUrl, report }: HtmlOptions): void {
  eachElement(tree, ({ tagName, properties, position }) => {
    const line = position?.start.line ?? 1;
    const active = Object.hasOwn(ACTIVE, tagName) ? ACTIVE[tagName] : undefined;
    if (active) report?.(line, `${active[0]} was kept as HTML`, active[1]);
    // What a script loaded late, and left a stand-in for.
    const late = tagName === "img" && (properties.dataSrc ?? properties.dataLazySrc);
    if (late && /^(data:|$)/.test(String(properties.src ?? ""))) properties.src = String(late);
    // The build makes sizes of its own.
    if (tagName === "img" && properties.src) properties.srcSet = properties.sizes = undefined;
    if (!rewriteUrl) return;
    const rewrite = (url: string, isMedia: boolean): string => rewriteUrl(url.trim(), { line, isMedia });
    for (const name of ["href", "src", "poster", "data"]) {
      const isMedia = name !== "href" && tagName !== "iframe" && tagName !== "script";
      if (properties[name]) properties[name] = rewrite(String(properties[name]), isMedia);
    }
    if (properties.srcSet) {
      properties.srcSet = String(properties.srcSet).replace(
        /(^\s*|,\s+|(?<=\d[wx]),)(\S*[^\s,])/g,
        (_, gap, url) => gap + rewrite(url, true),
      );
    }
  });
}
