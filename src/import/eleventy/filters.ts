import slugify from "@sindresorhus/slugify";
import { parseDate } from "../../build/content/dates.ts";
import { type Filter, own } from "../liquid/expression.ts";
import { type Address, withBase, withOrigin } from "../liquid/links.ts";
import { strftime } from "../liquid/strftime.ts";

/** Nunjucks has no date filter. Sites define one with Luxon, Moment or date-fns, which agree on these. */
const DATE_TOKENS: Record<string, string> = {
  yyyy: "%Y",
  YYYY: "%Y",
  MM: "%m",
  LL: "%m",
  dd: "%d",
  DD: "%d",
};

export function filtersOf(address: Address, timeZone: string): Record<string, Filter> {
  const date: Filter = (value, format) => {
    const result = parseDate(value, timeZone);
    const written = format?.includes("%")
      ? format
      : format?.replace(/([a-z])\1*/gi, (token) => own(DATE_TOKENS, token) ?? "%?");
    const text = written && "instant" in result ? strftime(result.instant, timeZone, written) : undefined;
    return text?.includes("%") ? undefined : text;
  };
  const url: Filter = (path) => (path.startsWith("/") ? withBase(path, address) : path);
  return {
    date,
    url,
    htmlBaseUrl: url,
    inputPathToUrl: (path) => (path.startsWith(".") ? path : withBase(path, address)),
    absoluteUrl: (path) => withOrigin(path, { ...address, base: "" }),
    slugify: (text) => slugify(text, { decamelize: false }),
    // The older filter keeps some punctuation.
    slug: (text) =>
      text
        .normalize("NFD")
        .replaceAll("&", "and")
        .replace(/[^\w\s$*+~.()'"!:@-]/g, "")
        .trim()
        .replace(/[\s-]+/g, "-")
        .toLowerCase(),
  };
}
