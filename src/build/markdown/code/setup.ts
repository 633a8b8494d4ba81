import type { CodeSettings } from "../../../config/code.ts";
import { createHighlighters, type Highlighter } from "./highlighter.ts";
import { type Languages, readLanguages } from "./languages.ts";
import type { CodeHome } from "./textmate-files.ts";
import { readThemes, type Themes } from "./themes.ts";

/** The `code` settings, with the grammars and themes that they name. */
export type CodeSetup = {
  settings: CodeSettings;
  languages: Languages;
  themes: Themes;
  /** For one document, given what its last highlighter saved. */
  highlighter(saved: string): Highlighter;
};

export async function readCodeSetup(settings: CodeSettings, home: CodeHome): Promise<CodeSetup> {
  const languages = await readLanguages(settings, home);
  const themes = await readThemes(settings.themes, home);
  return { settings, languages, themes, highlighter: createHighlighters(languages, themes) };
}
