// Writes markdown with the escapes that our build needs, and without those that it does not.
import { nameToEmoji } from "gemoji";
import type { Delete, Emphasis, Html, Parents, Root, Strong, Text } from "mdast";
import { gfmToMarkdown } from "mdast-util-gfm";
import { type Handle, type Info, type State, toMarkdown } from "mdast-util-to-markdown";

/** A dollar of the text, until its whole paragraph shows whether it needs an escape. */
const DOLLAR = "$\ufdd1$";
const MAY_CLOSE_FORMULA = /[^\s("]\$(?!\d)/;
/** Our additions are read after escapes are gone, so only a seam in the text keeps them from matching. */
const SEAM = "<!---->";

function text(node: Text, parent: Parents | undefined, state: State, info: Info): string {
  const isOpen = /^\s?$/.test(info.after);
  let value = state
    .safe(node.value, info)
    .replace(/(?<=[\p{L}\p{N}])\\_(?=[\p{L}\p{N}])/gu, "_")
    .replace(/\\&(?![#\w]*(;|$))/g, "&")
    .replace(/(?<=\s)\\([*~])(?= )/g, "$1");
  if (!state.stack.includes("label")) {
    value = value
      .replace(/\\\[(?![\^!]|[ xX]\])([^[\]\\]{1,200}\])(?=[^(:[\\]|$)/g, (all, rest, at, whole) =>
        isOpen || at + all.length < whole.length ? `[${rest}` : all,
      )
      .replace(
        /(?<=^|[\s(])(https?|www|[\w.+-]{1,64})\\([:.@])([\w/.:?=#%&,+)-]+)(?=\s|$)/g,
        (all, head, mark, rest, at, whole) =>
          isOpen || at + all.length < whole.length ? head + mark + rest : all,
      );
  }
  if (parent?.type === "heading") value = value.replace(/\{(?=:? ?#[^\s{}]+ ?\}$)/, `{${SEAM}`);
  return value
    .replace(/\\?\[(?=\\?\[[^\s\]]|!(note|tip|important|warning|caution)\])/gi, `\\[${SEAM}`)
    .replace(/(?<!\w):(?=([a-z\d_+\\-]{1,40}):)/g, (colon, name) =>
      Object.hasOwn(nameToEmoji, name.replaceAll("\\", "")) ? colon + SEAM : colon,
    )
    .replaceAll("$", () => DOLLAR);
}

/** Marks where they are sure to be read, and tags elsewhere, as in `a<em>(b)</em>c`. */
function styled(mark: string, tag: string): Handle {
  const fits = (inside: string, outside: string): boolean =>
    !/[*~]/.test(outside) &&
    (/^[\p{L}\p{N}]$/u.test(inside) || (/\S/.test(inside) && /^[\s\p{P}<>]?$/u.test(outside)));
  const handle = (node: Emphasis | Strong | Delete, _: unknown, state: State, info: Info): string => {
    const [only, ...more] = node.children;
    const isDouble = more.length === 0 && only?.type !== "text" && mark !== "~~";
    const edge = isDouble ? " " : (mark[0] ?? "");
    const inner = state.containerPhrasing(node, { ...info, before: edge, after: edge });
    const isSure =
      fits(inner[0] ?? "", info.before.slice(-1)) && fits(inner.at(-1) ?? "", info.after[0] ?? "");
    return isSure ? mark + inner + mark : `<${tag}>${inner}</${tag}>`;
  };
  return Object.assign(handle, { peek: () => mark[0] });
}

function html({ value, data }: Html, _: unknown, state: State, { before, after }: Info): string {
  const isInCell = state.stack.includes("tableCell");
  const tex = data?.tex;
  if (
    !tex ||
    data.isDisplay ||
    /[\\$a-z\d]$/i.test(before) ||
    /^[$\w{(]/.test(after) ||
    /[`$]/.test(tex) ||
    (isInCell && tex.includes("|"))
  ) {
    return isInCell ? value.replaceAll("|", "&#124;") : value;
  }
  return /^[),.;:"']|^\d[\d,.]*\s|<\/|[("]$/.test(tex) ? `$\`${tex}\`$` : `$${tex}$`;
}

const lineBreak: Handle = (_node, _parent, state, { after }) =>
  after === "<" ||
  after === "*" ||
  after === "~" ||
  state.stack.includes("tableCell") ||
  state.stack.includes("headingAtx")
    ? "<br>"
    : "\\\n";

export function writeMarkdown(tree: Root): string {
  const markdown = toMarkdown(tree, {
    bullet: "-",
    rule: "-",
    extensions: [gfmToMarkdown({ tablePipeAlign: false })],
    handlers: {
      text,
      html: Object.assign(html, { peek: () => "<" }),
      break: lineBreak,
      emphasis: styled("*", "em"),
      strong: styled("**", "strong"),
      delete: styled("~~", "del"),
    },
  });
  if (!markdown.includes(DOLLAR)) return markdown;
  const settle = (block: string): string => {
    const plain = block.split(DOLLAR).join("$");
    const isRisky = plain.includes("$$") || MAY_CLOSE_FORMULA.test(plain.slice(plain.indexOf("$") + 1));
    return isRisky ? block.split(DOLLAR).join("\\$") : plain;
  };
  return markdown.split("\n\n").map(settle).join("\n\n");
}
