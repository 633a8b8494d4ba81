/** By script and region. Mastodon knows no other tags with a second part. */
function chinese({ script, region }: Intl.Locale): string {
  if (script === "Hans") return "zh-CN";
  return region === "HK" || region === "MO" ? "zh-HK" : "zh-TW";
}

/** The tag that Mastodon's users can filter on. It compares whole tags, so `en-GB` would not count as `en`. */
export function languageForPeers(tag: string): string {
  const [primary = tag, second] = tag.toLowerCase().split("-");
  if (primary === "yue" || second === "yue") return "zh-YUE";
  if (primary === "nan") return "nan-TW";
  return primary === "zh" && second ? chinese(new Intl.Locale(tag).maximize()) : primary;
}
