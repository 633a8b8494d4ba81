import type { PluggableList } from "unified";
import * as v from "valibot";

const plugins = v.optional(
  v.custom<PluggableList>(Array.isArray, "must be a list of plugins, such as [plugin, [other, options]]"),
  [],
);
const onByDefault = v.optional(v.boolean("must be true or false"), true);

export const markdownSettings = v.strictObject({
  /** Curly quotes, dashes and ellipses. */
  smartPunctuation: onByDefault,
  /** Whether dollar signs may enclose TeX. A `math` fence works either way. */
  dollarMath: onByDefault,
  /** Whether each line break in a paragraph shows as one. In a note it always does. */
  hardWraps: v.optional(v.boolean("must be true or false"), false),
  /** Reads the folder as Obsidian does: `%%comments%%`, `==marks==`, and links by name and alias. */
  obsidian: v.optional(v.boolean("must be true or false"), false),
  remarkPlugins: plugins,
  rehypePlugins: plugins,
  /** These see the finished page, coloured code included. Feeds and followers get none of their changes. */
  finalRehypePlugins: plugins,
});
