// Org's syntax tree as HTML's. uniorg-rehype does all that is not named here.
import { slug } from "github-slugger";
import type { ElementContent, Root, RootContent } from "hast";
import type { Link, OrgData, OrgNode, Paragraph, SrcBlock, Table } from "uniorg";
import { orgToHast as convert } from "uniorg-rehype/lib/org-to-hast.js";
import { visit } from "unist-util-visit";
import { element, isElement, text, textOf } from "../../../common/hast.ts";
import { oneLine } from "../../../common/text.ts";
import type { Tell } from "./unexported.ts";

type Handlers = NonNullable<NonNullable<Parameters<typeof convert>[1]>["handlers"]>;
type Converter = { toHast(nodes: OrgNode[], parent: null): unknown };

declare module "uniorg" {
  // The parser gives these, though its types leave them out.
  interface SrcBlock {
    switches?: string | null;
    parameters?: string | null;
    /** Ours: the file whose code is shown. */
    included?: string;
  }
}

type Block = (Paragraph | Table | SrcBlock) & { affiliated?: Record<string, unknown> };

const PICTURE = /\.(png|jpe?g|gif|svg|webp|avif)$/i;
const WEB_LINK = /^(https?|ftp|mailto|news|tel|irc|gemini|gopher)$/;
/** Emacs's names for languages, where ours differ. */
const LANGUAGES: Record<string, string> = {
  conf: "ini",
  js2: "js",
  dot: "text",
  ditaa: "text",
  org: "text",
  fundamental: "text",
};

const contentOf = (converter: Converter, nodes: OrgNode[]): ElementContent[] =>
  converter.toHast(nodes, null) as ElementContent[];

function dedented(code: string): string {
  const lines = code.split("\n");
  const indent = lines.reduce(
    (least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least),
    Infinity,
  );
  return lines.map((line) => line.slice(indent)).join("\n");
}

function captionOf(converter: Converter, { affiliated }: Block): ElementContent[] {
  const lines = (affiliated?.CAPTION ?? []) as OrgNode[][];
  return lines.flatMap((line, at) => [...(at > 0 ? [text(" ")] : []), ...contentOf(converter, line)]);
}

const nameOf = ({ affiliated }: Block): string | undefined =>
  affiliated?.NAME ? String(affiliated.NAME) : undefined;
const formula = (tex: string, isDisplay: boolean): ElementContent =>
  element("code", { className: ["language-math", ...(isDisplay ? ["math-display"] : [])] }, [
    text(tex.trim()),
  ]);

/** The ids that `[[*Heading]]`, `[[name]]` and `[[id:…]]` can mean. It gives each heading its own. */
function markTargets(tree: OrgData): Map<string, string> {
  const targets = new Map<string, string>();
  const wordsOf = (node: OrgNode): string =>
    "children" in node && node.children.length > 0
      ? (node.children as OrgNode[]).map(wordsOf).join("")
      : "value" in node
        ? String(node.value)
        : "";
  visit(tree, (node) => {
    const name = "affiliated" in node ? node.affiliated?.NAME : undefined;
    if (name) targets.set(String(name), String(name));
    if (node.type === "text")
      for (const [, target = ""] of node.value.matchAll(/<<([^<>\n]+)>>/g)) targets.set(target, slug(target));
    if (node.type !== "section") return;
    const [headline] = node.children;
    if (headline?.type !== "headline") return;
    const properties = node.children.find((child) => child.type === "property-drawer")?.children ?? [];
    const property = (key: string): string | undefined =>
      properties.find((one) => one.key.toUpperCase() === key)?.value;
    const id = property("CUSTOM_ID") ?? slug(oneLine(`${headline.todoKeyword ?? ""} ${wordsOf(headline)}`));
    Object.assign(headline, { data: { hProperties: { id } } });
    for (const key of [headline.rawValue.trim(), `*${headline.rawValue.trim()}`, `id:${property("ID")}`])
      targets.set(key, id);
  });
  return targets;
}

export function orgToHast(tree: OrgData, report: Tell): Root {
  const targets = markTargets(tree);

  function addressOf({ linkType, rawLink, path, position }: Link): string | undefined {
    if (WEB_LINK.test(linkType)) return rawLink;
    if (linkType === "custom-id") return `#${path}`;
    if (linkType === "doi") return `https://doi.org/${path}`;
    if (linkType === "file") {
      const [file = "", search] = rawLink.replace(/^file:/, "").split("::");
      return (
        encodeURI(file.toWellFormed()) +
        (search ? `#${search.startsWith("#") ? search.slice(1) : slug(search.replace(/^\*/, ""))}` : "")
      );
    }
    if (targets.has(rawLink)) return `#${targets.get(rawLink)}`;
    report(
      position?.start.line ?? 1,
      `the link [[${rawLink}]] leads nowhere outside Emacs, and became text`,
      "give it an address",
    );
    return undefined;
  }

  const handlers: Handlers = {
    headline(node) {
      // Where Org keeps the notes' text. It exports no such heading.
      if (node.rawValue.trim() === "Footnotes") return [];
      const keyword = node.todoKeyword ? [text(`${node.todoKeyword} `)] : [];
      const tags = node.tags.length > 0 ? [text(" "), element("small", {}, [text(node.tags.join(" "))])] : [];
      const { id } = (node.data as { hProperties: { id: string } }).hProperties;
      return element(`h${Math.min(node.level + 1, 6)}`, { id }, [
        ...keyword,
        ...contentOf(this, node.children),
        ...tags,
      ]);
    },
    text: ({ value }) =>
      value
        .split(/<<([^<>\n]+)>>/)
        .map((part, at) => (at % 2 ? element("a", { id: slug(part) }) : text(part))),
    link(node) {
      const href = addressOf(node);
      const label = contentOf(this, node.children);
      const words = textOf(element("span", {}, label));
      if (href && label.length === 0 && PICTURE.test(href)) return element("img", { src: href, alt: "" });
      if (!href) return element("span", {}, label.length > 0 ? label : [text(node.rawLink)]);
      const picture = /^(?:file:|(?=https?:|\.\.?\/))(\S+)$/.exec(words)?.[1];
      if (picture && PICTURE.test(picture)) return element("a", { href }, [element("img", { src: picture })]);
      return element(
        "a",
        { href },
        label.length > 0 ? label : [text(node.rawLink.replace(/^(file:|\*)/, ""))],
      );
    },
    paragraph(node) {
      const content = contentOf(this, node.children);
      const alt = /:alt\s+"?(.*?)"?\s*(?=\s:[\w-]+(\s|$)|$)/.exec(
        String(node.affiliated?.ATTR_HTML ?? ""),
      )?.[1];
      const image = content.find((child) => isElement(child, "img"));
      if (image && alt) image.properties.alt = alt;
      const caption = captionOf(this, node);
      const id = nameOf(node);
      return caption.length > 0
        ? element("figure", { id }, [...content, element("figcaption", {}, caption)])
        : element("p", { id }, content);
    },
    table(node) {
      if (node.tableType !== "org") return element("pre", {}, [text(dedented(node.value))]);
      const isCookies = (row: ElementContent[]): boolean =>
        row.some((cell) => textOf(cell)) && row.every((cell) => /^(<[lrc]?\d*>)?$/.test(textOf(cell).trim()));
      const rule = node.children.findIndex(
        (row, at) => row.rowType === "rule" && at > 0 && at < node.children.length - 1,
      );
      const rows = node.children.map((row, at) =>
        row.children.map((cell) => element(at < rule ? "th" : "td", {}, contentOf(this, cell.children))),
      );
      const aligns = rows
        .find(isCookies)
        ?.map((cell) => ({ l: "left", r: "right", c: "center" })[textOf(cell).trim()[1] ?? ""]);
      const shown = rows.filter((row) => row.length > 0 && !isCookies(row));
      for (const row of shown) for (const [at, cell] of row.entries()) cell.properties.align = aligns?.[at];
      const table = element(
        "table",
        {},
        shown.map((row) => element("tr", {}, row)),
      );
      const caption = captionOf(this, node);
      const id = nameOf(node);
      return caption.length > 0 || id
        ? element("figure", { id }, [table, element("figcaption", {}, caption)])
        : table;
    },
    "src-block"(node) {
      const title = oneLine(textOf(element("span", {}, captionOf(this, node)))).replaceAll('"', "'");
      const options = [
        node.included && `file="${node.included}"`,
        title && `title="${title}"`,
        /[-+]n\b/.test(node.switches ?? "") && "showLineNumbers",
      ];
      const language = node.language?.toLowerCase() ?? "";
      const dataLang = Object.hasOwn(LANGUAGES, language) ? LANGUAGES[language] : language;
      return element("pre", { id: nameOf(node), dataLang, dataMeta: options.filter(Boolean).join(" ") }, [
        text(dedented(node.value)),
      ]);
    },
    "example-block": ({ value }) => element("pre", {}, [text(dedented(value))]),
    "verse-block"(node) {
      const lines = (child: ElementContent): ElementContent[] =>
        child.type === "text"
          ? child.value
              .split("\n")
              .flatMap((line, at) => (at > 0 ? [element("br"), text(line)] : [text(line)]))
          : [child];
      return element("p", {}, contentOf(this, node.children).flatMap(lines));
    },
    "list-item"(node) {
      if (node.children[0]?.type === "list-item-tag") return null;
      const box = node.checkbox
        ? [element("input", { type: "checkbox", checked: node.checkbox === "on" })]
        : [];
      return element("li", {}, [...box, ...contentOf(this, node.children)]);
    },
    drawer(node) {
      return element("div", {}, contentOf(this, node.children));
    },
    underline(node) {
      return element("u", {}, contentOf(this, node.children));
    },
    "citation-key": ({ key }) => text(`[cite:@${key}]`),
    entity: ({ utf8 }) => text(utf8),
    "latex-fragment": ({ value, contents }) =>
      /^\\[a-z]/i.test(value) ? text(value) : formula(contents, /^(\$\$|\\\[)/.test(value)),
    "latex-environment": ({ value }) => element("pre", { dataLang: "math" }, [text(dedented(value))]),
  };

  const footnotesSection = (notes: RootContent[]): ElementContent[] => {
    const items = notes.flatMap((note) => {
      const [mark, content] = note.type === "element" ? note.children : [];
      const id =
        isElement(mark, "sup") && isElement(mark.children[0], "a")
          ? mark.children[0].properties.id
          : undefined;
      return content ? element("li", { id }, [content]) : [];
    });
    return [element("ol", { className: ["footnotes"] }, items)];
  };
  // Each element keeps its line, for warnings.
  const placed = Object.entries(handlers).map(([type, handler]) => [
    type,
    function (this: Converter, node: OrgNode): unknown {
      const made = (handler as (this: Converter, node: OrgNode) => ElementContent | null).call(this, node);
      if (made?.type === "element") made.position = node.position;
      return made;
    },
  ]);
  return convert(tree, { handlers: Object.fromEntries(placed), footnotesSection }) as Root;
}
