import { outsideFences } from "../folder/code.ts";
import type { BodyTools, Page } from "../folder/site.ts";
import { outsideCode } from "../liquid/held-text.ts";
import { inlineMarkup, type Sources } from "./inline.ts";

const IMPORTED_FILE =
  /(?<=^import\s+\w+\s+from\s+["'])[^"'\n]+\.(?:png|jpe?g|gif|webp|avif|svg|mp[34]|webm|pdf)(?=["'?])|(?<=\bimport\(["'])[^"'\n]+\.(?:png|jpe?g|gif|webp|avif|svg)/gim;

/** The build knows these. */
const BUILT_IN = /^(Image|Picture|Fragment)$/;

/** MDX stays as it is, but for the addresses of files and the markup that it imports. */
export function convertBody(
  { name, body }: Page,
  { link, relink, call }: BodyTools,
  sources: Sources,
): string {
  if (!/\.mdx$/i.test(name)) return outsideCode(body, relink);
  return outsideFences(body, (written) => {
    const prose = inlineMarkup(written, name, sources);
    const names = new Set([...prose.matchAll(/(?<!\\)<([A-Z][\w.]*)(?=[\s/>])/g)].map(([, tag = ""]) => tag));
    for (const tag of names.values().filter((one) => !BUILT_IN.test(one))) {
      call(
        { name: tag, attributes: {}, body: prose.includes(`</${tag}>`) ? "" : undefined, isInline: false },
        `<${tag}`,
      );
    }
    return relink(prose).replace(IMPORTED_FILE, (path) => decodeURI(link(encodeURI(path))));
  });
}
