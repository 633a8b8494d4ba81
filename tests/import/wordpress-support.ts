import { join } from "node:path";
import { read } from "../../src/import/wordpress/read.ts";
import { makeBlog } from "../support/blog.ts";

export const item = ({ id = 1, title = "Tea", type = "post", link = `/n${id}/`, content = "" }) => `<item>
  <title>${title}</title><link>${link}</link><content:encoded><![CDATA[${content}]]></content:encoded>
  <wp:post_id>${id}</wp:post_id><wp:post_name>n${id}</wp:post_name><wp:post_type>${type}</wp:post_type>
  <wp:post_date>2019-07-04 20:45:00</wp:post_date><wp:status>publish</wp:status>
</item>`;

export const wxr = (items, home = "https://tea.example") =>
  `<rss><channel><link>${home}</link><wp:wxr_version>1.0</wp:wxr_version>${items.join("\n")}</channel></rss>`;

/** What the reader makes of an export, with each problem as `line: cause`. */
export async function readXml(t, xml, options = {}) {
  const source = join(makeBlog(t, { "export.xml": xml }).root, "export.xml");
  const problems: string[] = [];
  const report = ({ line }, cause) => void problems.push(`${line}: ${cause}`);
  return { ...(await read({ source, report, download: false, ...options })), problems };
}

export const readItems = (t, items, { home, ...options }: { home?: string; uploads?: string } = {}) =>
  readXml(t, wxr(items, home), options);
