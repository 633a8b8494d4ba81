import type { Theme } from "postrider/theme";
import { layout } from "./layout.ts";
import { archive, index, notFound, tag, tags } from "./lists.ts";
import { page, post } from "./post.ts";

const theme: Theme = {
  templates: { layout, index, post, page, tags, tag, archive, notFound },
  assets: new URL("assets/", import.meta.url),
};

export default theme;
