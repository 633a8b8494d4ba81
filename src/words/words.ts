import { ENGLISH, type Word, type Words } from "../common/word-names.ts";
import type { Config } from "../config/schema.ts";
import { GERMAN } from "./de.ts";
import { SPANISH } from "./es.ts";
import { FRENCH } from "./fr.ts";

const BUILT_IN: Record<string, Words> = { de: GERMAN, es: SPANISH, fr: FRENCH };

/** Gives a word, with `values` in place of its `{names}`. A name with no value stays. */
export type Say = (name: Word, values?: Record<string, string | number>) => string;

/** The config's words for `pt-BR` come before those for `pt`, then ours, then English. */
export function wordsFor(language: string, { words }: Pick<Config, "words">): Say {
  const general = language.split("-")[0] ?? language;
  const all: Words = { ...ENGLISH, ...BUILT_IN[general], ...words[general], ...words[language] };
  return (name, values) =>
    values
      ? all[name].replace(/\{(\w+)\}/g, (whole, key: string) => String(values[key] ?? whole))
      : all[name];
}
