/** GitHub's five kinds, each with the names that Obsidian, Docusaurus and VitePress have for the like. */
const NAMES = {
  note: "note info abstract summary tldr todo example quote cite question help faq",
  tip: "tip hint success check done",
  important: "important",
  warning: "warning attention warn",
  caution: "caution danger error failure fail missing bug",
} as const;

export type AlertKind = keyof typeof NAMES;

const KINDS = new Map(
  Object.entries(NAMES).flatMap(([kind, names]) => names.split(" ").map((name) => [name, kind as AlertKind])),
);

export const alertKindOf = (name: string): AlertKind | undefined => KINDS.get(name.toLowerCase());
