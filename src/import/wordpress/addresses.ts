// Where the old site was, and where each of its posts and pages stood.

import { UserError } from "../../common/errors.ts";
import { decodePath, pagePath, slugify } from "../../common/paths.ts";
import { type Export, type Item, isOpen } from "./export.ts";
import { field } from "./xml.ts";

const DEFAULT_PERMALINK = "/posts/:slug/";
const MAX_PAGE_DEPTH = 20;

export type Addresses = {
  /** Each ends in a slash. The first is the one that the export names. */
  homes: [URL, ...URL[]];
  /** The site path of an address under one of the homes. */
  sitePath(url: URL): string | undefined;
  /** Nothing if the blog had plain permalinks, such as `/?p=12`, or a rule that we lack. */
  permalink: string | undefined;
  isPlain: boolean;
  /** Nothing for a draft that never had an address. */
  pathOf(item: Item): string | undefined;
};

export const bareHost = ({ host }: URL): string => host.replace(/^www\./, "");

function homeAt(address: string | undefined): URL[] {
  const url = URL.parse(address ?? "");
  return url && /^https?:$/.test(url.protocol)
    ? [new URL(url.origin + url.pathname.replace(/\/?$/, "/"))]
    : [];
}

/** `/2024/09/tea/` gives `/:year/:month/:slug/`. */
function patternOf(path: string, { slug }: Item): string {
  return decodePath(path)
    .replace(/[^/]+?(?=(\.html?)?\/?$)/, (last) => (last === decodePath(slug) ? ":slug" : last))
    .replace(/\/\d{4}\//, "/:year/")
    .replace(/(?<=:year\/)\d\d\//, ":month/")
    .replace(/(?<=:month\/)\d\d\//, ":day/");
}

export function addressesOf({ channel, items, byId, at }: Export, givenUrl: string | undefined): Addresses {
  const [home, ...others] = [field(channel, "link"), field(channel, "wp:base_blog_url"), givenUrl].flatMap(
    homeAt,
  );
  if (!home)
    throw new UserError(
      `${at.file}:${at.line}: the export names no address for the blog`,
      "give it with --url",
    );
  const homes: Addresses["homes"] = [home, ...others];

  function sitePath(url: URL): string | undefined {
    const path = url.pathname.replace(/\/{2,}/g, "/");
    const found = homes.find((one) => bareHost(one) === bareHost(url) && `${path}/`.startsWith(one.pathname));
    return found && (path.slice(found.pathname.length - 1) || "/");
  }
  const linkedPath = ({ link }: Item): string | undefined => {
    const url = link && URL.parse(link, home.href);
    return url && !url.search ? (sitePath(url) ?? url.pathname) : undefined;
  };

  const published = items.filter(({ type, status }) => type === "post" && status === "publish");
  const patterns = published.flatMap((item) => {
    const path = linkedPath(item);
    return path ? patternOf(path, item) : [];
  });
  const [common, uses = []] =
    [...Map.groupBy(patterns, String)].sort(([, a], [, b]) => b.length - a.length)[0] ?? [];
  const permalink = common?.includes(":slug") && uses.length * 2 > patterns.length ? common : undefined;

  const slugOf = ({ slug, title, id }: Item): string => slug || slugify(title) || id;
  function madePath(item: Item): string {
    if (item.type === "page") {
      const slugs = [];
      for (let page: Item | undefined = item; page && slugs.length < MAX_PAGE_DEPTH; ) {
        slugs.unshift(slugOf(page));
        page = page.parent ? byId.get(page.parent) : undefined;
      }
      return slugs.join("/");
    }
    const [year = "", month = "", day = ""] = field(item.node, "wp:post_date").split(/[- ]/);
    const parts: Record<string, string> = { year, month, day, slug: slugOf(item) };
    return (permalink ?? DEFAULT_PERMALINK).replace(
      /:(year|month|day|slug)/g,
      (_, name) => parts[name] ?? "",
    );
  }

  return {
    homes,
    sitePath,
    permalink,
    isPlain: published.length > 0 && patterns.length === 0,
    pathOf(item) {
      const path = linkedPath(item) ?? (isOpen(item) ? madePath(item) : undefined);
      return path && pagePath(path);
    },
  };
}
