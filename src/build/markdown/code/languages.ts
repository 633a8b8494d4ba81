import type { LanguageRegistration } from "shiki/core";
import { bundledLanguagesInfo } from "shiki/langs";
import { shortHash } from "../../../common/hash.ts";
import { suggest } from "../../../common/suggest.ts";
import { shorten } from "../../../common/text.ts";
import type { CodeSettings, TextMateSource } from "../../../config/code.ts";
import { isTable } from "../../content/foreign-keys.ts";
import { findBrokenPattern } from "./grammar-patterns.ts";
import { MORE_NAMES } from "./other-names.ts";
import { type CodeHome, readTextMate, settingError } from "./textmate-files.ts";

export type Language = {
  kind: "code" | "plain" | "ansi" | "session";
  /** What colours the code, or a session's commands. */
  grammar?: string;
};

/** A grammar with all that it embeds: the ids of Shiki's, and the author's in full. */
export type Grammar = { name: string; bundled: string[]; own: LanguageRegistration[] };

export type Languages = {
  /** Changes when the author's grammars or aliases do. */
  hash: string;
  find(name: string): Language | undefined;
  suggest(name: string): string | undefined;
  grammar(name: string): Grammar;
};

const NOT_CODE: [names: string, Language][] = [
  [
    "text txt plain plaintext none output nohighlight no-highlight plain-text raw ascii tree gitignore fallback",
    { kind: "plain" },
  ],
  ["ansi", { kind: "ansi" }],
  [
    "console shellsession shell-session sh-session bash-session terminal shell_session sh_session",
    { kind: "session", grammar: "shellscript" },
  ],
  ["pycon python-repl", { kind: "session", grammar: "python" }],
];

const strings = (list: unknown): string[] =>
  Array.isArray(list) ? list.filter((item) => typeof item === "string") : [];

/** A list is what Shiki's own modules export: a grammar and those that it embeds. */
async function readGrammars(source: TextMateSource, home: CodeHome): Promise<LanguageRegistration[]> {
  return [await readTextMate(source, home, ["grammars"])].flat().map((grammar) => {
    if (isTable(grammar) && typeof grammar.scopeName === "string" && Array.isArray(grammar.patterns)) {
      const name = typeof grammar.name === "string" ? grammar.name : grammar.scopeName;
      return {
        repository: {},
        ...grammar,
        name: name.toLowerCase().replace(/\s+/g, "-"),
      } as LanguageRegistration;
    }
    const what = typeof source === "string" ? `"${source}"` : 'an item of "code.grammars"';
    const fix = 'give one with a "scopeName" and a list of "patterns"';
    throw settingError(home, ["grammars"], `${what} is not a TextMate grammar`, fix);
  });
}

/** The languages that a grammar embeds, by name or as `{ include: "source.js" }`. */
function embeddedBy(grammar: LanguageRegistration): string[] {
  const scopes = JSON.stringify(grammar).matchAll(/"include":"(?:source|text)\.([\w+-]+)/g);
  return [...strings(grammar.embeddedLangs), ...Array.from(scopes, ([, name = ""]) => name)];
}

export async function readLanguages({ grammars, aliases }: CodeSettings, home: CodeHome): Promise<Languages> {
  const known = new Map<string, Language>();
  const define = (names: string[], language: Language): void => {
    for (const name of names) known.set(name.toLowerCase(), language);
  };
  for (const [grammar, names] of Object.entries(MORE_NAMES))
    define(names.split(" "), { kind: "code", grammar });
  for (const { id, aliases = [] } of bundledLanguagesInfo)
    define([id, ...aliases], { kind: "code", grammar: id });
  for (const [names, language] of NOT_CODE) define(names.split(" "), language);

  const own: LanguageRegistration[] = [];
  for (const source of grammars) own.push(...(await readGrammars(source, home)));
  for (const grammar of own) {
    const { name, scopeName, aliases, fileTypes } = grammar;
    const broken = await findBrokenPattern(grammar);
    if (broken) {
      const cause = `the grammar "${name}" has a broken pattern: ${shorten(broken.pattern, 80)}`;
      throw settingError(home, ["grammars"], cause, `correct it (${broken.why})`);
    }
    const guesses = [...strings(fileTypes), scopeName.split(".").at(-1) ?? name].filter(
      (guess) => !known.has(guess),
    );
    define([name, ...strings(aliases), ...guesses], { kind: "code", grammar: name });
  }
  for (const [alias, name] of Object.entries(aliases)) {
    const language = known.get(name.toLowerCase());
    if (language) define([alias], language);
    else {
      const meant = suggest(name, known.keys());
      const fix = meant
        ? `did you mean "${meant}"?`
        : 'name a known language, or add its grammar to "code.grammars"';
      throw settingError(home, ["aliases", alias], `"${alias}" stands for "${name}", which is unknown`, fix);
    }
  }

  function grammar(name: string): Grammar {
    const isOwn = own.some((mine) => mine.name === name);
    const added = own.filter(({ injectTo }) => isOwn || injectTo);
    return {
      name,
      bundled: [name, ...added.flatMap(embeddedBy).flatMap((inner) => known.get(inner)?.grammar ?? [])],
      own: added.map((mine) => ({ ...mine, aliases: [], embeddedLangs: [], embeddedLanguages: [] })),
    };
  }

  return {
    hash: shortHash(JSON.stringify([own, aliases])),
    find: (name) => known.get(name),
    suggest: (name) => suggest(name, known.keys()),
    grammar,
  };
}
