import type { PluggableList } from "unified";
import * as v from "valibot";

const plugins = v.optional(
  v.custom<PluggableList>(Array.isArray, "must be a list of plugins, such as [plugin, [other, options]]"),
  [],
);

export const markdownSettings = v.strictObject({ remarkPlugins: plugins, rehypePlugins: plugins });
