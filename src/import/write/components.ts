import type { ImportedSite } from "../model.ts";

/** Code for the config: `above` goes before `defineConfig`, and `settings` inside it. */
export type ComponentLines = { above: string[]; settings: string[] };

const plainComponent = (isTyped: boolean): string =>
  String.raw`import { ${isTyped ? "type Component, " : ""}html } from "postrider/theme";

// A stand-in for the old blog's shortcodes. It shows a call's pictures, links, words and inner text.
// Replace it under "components" with a function of your own, and every post with that call changes.
const LOOKS = /^(template|alt|id|class(name)?|style|(max.?)?(width|height)|sizes?|align|float|position|colou?r|type|icon|lang(uage)?|loading|target|rel|(margin|padding|gap).*)$/i;
const PICTURE = /^(?!.*\s\/).*\.(a?png|jpe?g|gif|webp|avif|svg)([?#]\S*)?$/i;
const LINK = /^(https?:\/\/|mailto:|\.{0,2}\/)\S+$|^\S+\.(pdf|zip|mp[34]|m4a|ogg|webm|mov)$/i;
// A list or an object comes as JSON.
function partsOf([name, value]${isTyped ? ": [string, unknown]): [string, string][]" : ")"} {
  if (LOOKS.test(name)) return [];
  if (Array.isArray(value)) return value.flatMap((item) => partsOf([name, item]));
  if (typeof value === "object") return Object.entries(value ?? {}).flatMap(partsOf);
  try {
    if (/^[[{]/.test(String(value))) return partsOf([name, JSON.parse(String(value))]);
  } catch {}
  return [[name, String(value)]];
}
const plain = ${isTyped ? "(tag: string): Component" : "(tag)"} => ({ attributes, children }, { markdown }) => {
  const shown = Object.entries(attributes).flatMap(partsOf).map(([name, value]) => {
    if (/^[\d.]+$/.test(value) && !/^arg\d/.test(name)) return html~(#{name}: #{value}) ~;
    if (/^(true|false|[\d.]+(px|%|r?em))?$/.test(value)) return "";
    const isSource = /^(src|img|image)$/i.test(name) && /^https?:\S+$/.test(value) && "alt" in attributes;
    if (PICTURE.test(value) || isSource) return html~<img src="#{value}" alt="#{attributes.alt ?? ""}"> ~;
    if (LINK.test(value)) return html~<a href="#{value}">#{value}</a> ~;
    return html~#{/\]\(|<\//.test(value) ? markdown(value) : value} ~;
  });
  return html~<#{tag}>#{shown}#{children}</#{tag}>~;
};`
    .replaceAll("~", "`")
    .replaceAll("#{", "${");

/** A `div` would end the paragraph that it stands in. */
function isCalledInline(name: string, { documents }: ImportedSite): boolean {
  const tag = name.replaceAll("-", "").split("").map(RegExp.escape).join("-?");
  const call = new RegExp(`(?<!:):${RegExp.escape(name)}[[{]|[^\\s>][ \\t]*<${tag}[\\s/>]`, "i");
  return documents.some(({ body }) => call.test(body));
}

/** A plain component for each of these names. Nothing if there is none. */
export function componentLines(
  names: readonly string[],
  site: ImportedSite,
  configName: string,
): ComponentLines {
  if (names.length === 0) return { above: [], settings: [] };
  const entries = names.map((name) => {
    const key = /^[a-z]\w*$/i.test(name) ? name : JSON.stringify(name);
    return `    ${key}: plain("${isCalledInline(name, site) ? "span" : "div"}"),`;
  });
  return {
    above: plainComponent(configName.endsWith(".ts")).split("\n"),
    settings: ["  components: {", ...entries, "  },"],
  };
}
