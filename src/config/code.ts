import * as v from "valibot";
import { flag, text } from "./values.ts";

/** A TextMate grammar or theme itself, or where to find it. */
export type TextMateSource = string | object;

const source = (message: string): v.GenericSchema<TextMateSource> =>
  v.custom<TextMateSource>(
    (value) => typeof value === "string" || (typeof value === "object" && value !== null),
    message,
  );

const theme = v.optional(source("must be the name of a theme, the path of a theme's file, or a theme"));

export const codeSettings = v.strictObject({
  themes: v.optional(v.strictObject({ light: theme, dark: theme }), {}),
  grammars: v.optional(
    v.array(
      source("must be the path of a grammar's file, or a grammar"),
      'must be a list, such as ["grammars/tea.tmLanguage.json"]',
    ),
    [],
  ),
  aliases: v.optional(v.record(text, text, 'must be names and languages, such as { cargo: "toml" }'), {}),
  lineNumbers: v.optional(flag, false),
  // Not typed as Shiki's, whose declarations would fail the type check of a blog with an older `lib`.
  transformers: v.optional(
    v.array(
      v.custom<object>(
        (value) => typeof value === "object" && value !== null,
        "must be a transformer; call the function that makes it, as in transformerNotationDiff()",
      ),
      "must be a list, such as [transformerNotationDiff()]",
    ),
    [],
  ),
});

export type CodeSettings = v.InferOutput<typeof codeSettings>;
