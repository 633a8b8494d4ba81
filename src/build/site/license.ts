import type { Config } from "../../config/schema.ts";
import type { Post } from "../../theme.ts";
import type { Document } from "../content/document.ts";

/** Any text serves. A Creative Commons name, or an address at the end of the text, also gives a link. */
export function licenseOf({ meta }: Document, config: Config): Post["license"] {
  const written = meta.license ?? config.license;
  if (!written || /^(false|none)$/i.test(written)) return undefined;
  if (/^CC0([ -]1\.0)?$/i.test(written)) {
    return { label: "CC0 1.0", url: "https://creativecommons.org/publicdomain/zero/1.0/" };
  }
  const [, terms, version = "4.0"] = /^CC[ -](BY(?:-NC)?(?:-SA|-ND)?)(?:[ -](\d\.\d))?$/i.exec(written) ?? [];
  if (terms) {
    const url = `https://creativecommons.org/licenses/${terms.toLowerCase()}/${version}/`;
    return { label: `CC ${terms.toUpperCase()} ${version}`, url };
  }
  const url = /https?:\/\/\S+$/.exec(written);
  return url ? { label: written.slice(0, url.index).trim() || url[0], url: url[0] } : { label: written };
}
