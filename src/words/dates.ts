const formats = new Map<string, Intl.DateTimeFormat>();

export function dateFormatter(
  language: string,
  timeZone: string,
): (date: string, options?: Intl.DateTimeFormatOptions) => string {
  return (date, options = { dateStyle: "long" }) => {
    const key = JSON.stringify([language, timeZone, options]);
    // "en" as the fallback, or an unknown language would get the machine's own.
    const format = formats.get(key) ?? new Intl.DateTimeFormat([language, "en"], { timeZone, ...options });
    formats.set(key, format);
    return format.format(Date.parse(date));
  };
}
