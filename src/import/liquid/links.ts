import { posix } from "node:path";
import { baseOf, decodePath, isExternal } from "../../common/paths.ts";
import { MEDIA } from "../site/pictures.ts";

/** Where the old site stood. `origin` is empty if nobody knows. */
export type Address = { origin: string; base: string };

export function addressOf(url: string | undefined, prefix = ""): Address {
  const parsed = URL.parse(url ?? "");
  const given = posix.join("/", prefix).replace(/\/$/, "");
  if (!parsed?.protocol.startsWith("http")) return { origin: "", base: given };
  return { origin: parsed.origin, base: given || baseOf(parsed.href.replace(/\/?$/, "/")) };
}

export const siteUrl = ({ origin, base }: Address): string | undefined =>
  origin ? `${origin}${base}/` : undefined;

/** A path under the base, as the old engine's URL filters gave it. */
export const withBase = (path: string, { base }: Address): string =>
  isExternal(path) ? path : `${base}/${path.replace(/^\//, "")}`;

export const withOrigin = (path: string, address: Address): string =>
  isExternal(path) ? path : address.origin + withBase(path, address);

export type LinkTools = {
  address: Address;
  /** The page's file in the old site, and its old path. */
  name: string;
  url: string;
  /** The link to a file of the old site, if it came over. */
  linkTo(name: string): string | undefined;
};

/** A link of the old page, as the new one must write it: the file has moved, and the build adds the base. */
export function relink(href: string, { address, name, url, linkTo }: LinkTools): string {
  if (isExternal(href) || /^([#?]|$)|\{[{%]/.test(href)) return href;
  const [, path = "", rest = ""] = /^([^?#]*)(.*)$/s.exec(href) ?? [];
  const { origin, base } = address;
  const isRooted = path.startsWith("/");
  const isInside = `${path}/`.startsWith(`${base}/`);
  const inSite = isRooted && isInside ? path.slice(base.length) || "/" : path;
  const source = posix.join(isRooted ? "." : posix.dirname(name), decodePath(inSite).normalize("NFC"));
  const known = linkTo(source);
  if (known) return known + rest;
  if (!isRooted) return posix.join(url.replace(/[^/]*$/, ""), path) + rest;
  return isInside ? inSite + rest : origin + href;
}

const LINK = new RegExp(
  [
    /(?<=\]\( {0,9})<[^<>\n]+>|(?<=\]\( {0,9})(?:[^\s()<>]|\([^\s()]*\))+/.source,
    /(?<=^ {0,3}\[[^\]^\n][^\]\n]{0,200}\]:[ \t]{1,40}<?)[^\s<>]+(?=>?[ \t]*(?:["'(].*)?$)/.source,
    /(?<=[\s{](?:href|src|poster)=")[^"\n]+|(?<=\s(?:href|src|poster)=')[^'\n]+/.source,
    // A picture given to a component.
    String.raw`(?<=[ {][\w-]{1,40}=")(?<!(?:alt|title|srcset)=")[^"\s]+${MEDIA.source}(?=")`,
  ].join("|"),
  "gm",
);

/** Changes each address in markdown that holds no code. */
export const mapLinks = (prose: string, change: (href: string) => string): string =>
  prose.replace(LINK, (href) => (href.startsWith("<") ? `<${change(href.slice(1, -1))}>` : change(href)));
