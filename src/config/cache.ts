import * as v from "valibot";
import { text } from "./values.ts";

/** What the blog's plugins read besides their own modules. */
export const cacheSettings = v.strictObject({
  inputs: v.optional(v.array(text, 'must be a list of files or patterns, such as ["tables/**"]'), []),
  env: v.optional(v.array(text, 'must be a list of environment variables, such as ["COMMIT"]'), []),
});
