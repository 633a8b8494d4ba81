const RIGHT_TO_LEFT = new Set(["Arab", "Hebr", "Thaa", "Syrc", "Nkoo", "Adlm", "Rohg"]);

const directions = new Map<string, "ltr" | "rtl">();

export function directionOf(language: string): "ltr" | "rtl" {
  let direction = directions.get(language);
  if (!direction) {
    direction = RIGHT_TO_LEFT.has(new Intl.Locale(language).maximize().script ?? "") ? "rtl" : "ltr";
    directions.set(language, direction);
  }
  return direction;
}

/** What a language calls itself. "en" is the fallback, or an unknown one would get the machine's. */
export function nameOfLanguage(language: string): string {
  return new Intl.DisplayNames([language, "en"], { type: "language" }).of(language) ?? language;
}

/** Whether the middle of `tea.fr.md` names a language, as that of `node.js.md` does not. */
export function isLanguage(tag: string): boolean {
  return (
    /^[a-z]{2,3}(-[a-z]{4})?(-([a-z]{2}|\d{3}))?$/i.test(tag) &&
    Intl.DateTimeFormat.supportedLocalesOf(tag).length > 0
  );
}

/** The home page of a language. */
export function homeOf(language: string, siteLanguage: string): string {
  return language === siteLanguage ? "/" : `/${language.toLowerCase()}/`;
}
