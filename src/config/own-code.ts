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

export function hasPlugins({ markdown, code }: Config): boolean {
  const { remarkPlugins, rehypePlugins, finalRehypePlugins } = markdown;
  return [remarkPlugins, rehypePlugins, finalRehypePlugins, code.transformers].some(
    (list) => list.length > 0,
  );
}

/** Whether the pages show what code of the blog's has made, which may name any file. */
export const hasOwnPages = ({ theme, pages }: Config): boolean =>
  hasOwnTemplates(theme) || pages !== undefined;

export const hasOwnCode = (config: Config): boolean =>
  hasPlugins(config) || hasOwnPages(config) || Object.keys(config.components).length > 0;

/** Plugins may read anything, and only the author can say what. Until then, no earlier rendering is trusted. */
export const hasUndeclaredInputs = (config: Config): boolean => hasPlugins(config) && !config.cache;
