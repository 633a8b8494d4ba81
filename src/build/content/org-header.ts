// An Org file's keywords, such as `#+TITLE:`, are its front matter.
import type { Field, SplitFile } from "./front-matter-block.ts";

const KEYWORD = /^[ \t]*#\+([\w-]+)(?:\[\])?:[ \t]*(.*)$/;
/** These steer the export or belong to what follows them, so they stay in the text. */
const OF_THE_TEXT =
  /^(options|property|startup|setupfile|include|call|link|macro|toc|index|name|caption|results|headers?|tblfm|plot|bibliography|(seq_|typ_)?todo|(attr|html|latex|beamer|odt|ascii|texinfo)(_\w+)?)$/;
const OURS: Record<string, string> = { filetags: "tags", language: "lang", last_modified: "updated" };
const LISTS = /^(tags|categories|aliases)$/;

/** `<2024-01-02 Tue 09:30>` as other dates are written. A timestamp names its weekday in any language. */
export function withoutStamp(value: string): string {
  const [, day, time = ""] =
    /^[<[]?(\d{4}-\d\d?-\d\d?)(?:\s+[^\s\d>\]]+)?(\s+\d\d?:\d\d(?::\d\d)?)?(?:$|[^>\]]*[>\]])/.exec(value) ??
    [];
  return day ? day + time : value.replace(/^[<[]|[>\]]$/g, "");
}

function readValue(key: string, value: string): unknown {
  if (/^(date|updated|lastmod|publish_?date)$/.test(key)) return withoutStamp(value);
  if (LISTS.test(key)) return value.split(value.includes(",") ? /\s*,\s*/ : /[\s:]+/).filter(Boolean);
  return /^(t|nil)$/.test(value) && key !== "title" ? String(value === "t") : value;
}

export function splitOrg(text: string): SplitFile {
  const said = new Map<string, { value: string; line: number }>();
  const lines = text.split("\n");
  const kept: string[] = [];
  let headerLength: number | undefined;
  let closing: RegExp | undefined;
  for (const [index, line] of lines.entries()) {
    const [, written, value = ""] = (!closing && KEYWORD.exec(line.trimEnd())) || [];
    const block = /^\s*#\+begin_(\w+)/i.exec(line)?.[1];
    if (closing?.test(line)) closing = undefined;
    else if (block) closing ??= new RegExp(`^\\s*#\\+end_${block}`, "i");
    const name = written?.toLowerCase().replace(/^hugo_/, "") ?? "";
    if (name && !OF_THE_TEXT.test(name)) {
      const key = Object.hasOwn(OURS, name) ? (OURS[name] ?? name) : name;
      const before = said.get(key);
      const joined = before && /^(title|description|tags)$/.test(key) ? `${before.value} ${value}` : value;
      if (value) said.set(key, { value: joined, line: before?.line ?? index + 1 });
    } else if (headerLength === undefined && /^#\+(options|property|link):/i.test(line)) kept.push(line);
    else if (line.trim()) headerLength ??= index;
  }
  const fields = [...said].map(([key, { value: written, line }]): Field => {
    const value = readValue(key, written);
    return { key, value, literal: value, at: { line, column: 1 } };
  });
  const tags = fields.find(({ key }) => key === "tags");
  if (tags && [tags.value].flat().some((tag) => /^(draft|noexport)$/i.test(String(tag))))
    fields.unshift({ key: "published", value: "false", literal: "false", at: tags.at });
  headerLength ??= lines.length;
  return {
    fields,
    body: [...kept, ...lines.slice(headerLength)].join("\n"),
    linesAbove: headerLength - kept.length,
  };
}
