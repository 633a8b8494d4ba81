import type { Config } from "./schema.ts";

/** A template of the user's may hold the year, or a commit's name, in a closure that we cannot see into. */
export function hasOwnTemplates(theme: Config["theme"] | false): boolean {
  if (typeof theme === "string" || theme === false) return theme !== "default" && theme !== "plain";
  return (
    theme.templates !== undefined ||
    typeof theme.extends === "object" ||
    hasOwnTemplates(theme.extends ?? "default")
  );
}

export function hasPlugins({ markdown }: Config): boolean {
  return markdown.remarkPlugins.length + markdown.rehypePlugins.length > 0;
}
