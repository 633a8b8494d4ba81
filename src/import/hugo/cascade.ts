import { posix } from "node:path";
import type { Field } from "../../build/content/front-matter-block.ts";
import { asFields, type Table, tableOf, textOf } from "../site/fields.ts";
import { foldersAbove, nameOf } from "../site/tree/pages.ts";
import { lowerKeys } from "./config.ts";
import type { ContentFile } from "./content.ts";

const isCascade = ({ key }: Field): boolean => key.toLowerCase() === "cascade";

function isMeant(target: Table, { stem, language, absolute }: ContentFile): boolean {
  const kind = stem === "_index" ? "home" : stem.endsWith("_index") ? "section" : "page";
  const facts: [string, string[]][] = [
    ["kind", [kind]],
    ["lang", [language.key]],
    ["environment", ["production"]],
    // Older versions match the file's name, and newer ones the page's.
    ["path", [`/${nameOf(stem)}`, `/${stem}${posix.extname(absolute)}`]],
  ];
  return facts.every(([key, values]) => {
    // Unlike ours, Hugo's ** also matches within a name.
    const glob = textOf(target[key])
      ?.toLowerCase()
      .replace(/(?<=[^/])\*\*$/, "{*,*/**}");
    return !glob || values.some((value) => posix.matchesGlob(value.toLowerCase(), glob));
  });
}

/** `params` holds keys that older sites have at the top. */
const unfolded = (fields: readonly Field[]): Field[] =>
  fields.flatMap((field) =>
    field.key.toLowerCase() === "params"
      ? asFields(tableOf(field.value))
          .filter(({ key }) => !/^(url|slug|draft|aliases|type)$/i.test(key))
          .map((one) => ({ ...one, at: field.at }))
      : [],
  );

/** Gives a function that lists a page's fields after those that its sections and the config hand down. */
export function cascader(pages: readonly ContentFile[]): (page: ContentFile) => Field[] {
  const cascades = new Map(
    pages
      .filter(({ stem }) => stem.endsWith("_index"))
      .map(({ stem, language, fields }) => [
        `${language.key} ${nameOf(stem)}`,
        fields.find(isCascade)?.value,
      ]),
  );
  return (page) => {
    const { stem, language, fields } = page;
    const nearestFirst = [
      ...foldersAbove(stem).map((folder) => cascades.get(`${language.key} ${folder}`)),
      language.settings.cascade,
    ];
    const inherited = nearestFirst.flat().flatMap((rule) => {
      const { _target, target, ...values } = tableOf(rule);
      return isMeant(lowerKeys(tableOf(_target ?? target)), page) ? [asFields(values)] : [];
    });
    return [...inherited.toReversed(), fields]
      .flatMap((some) => [...unfolded(some), ...some])
      .filter(({ key }) => !/^(params|cascade)$/i.test(key));
  };
}
