import type { Theme } from "postrider/theme";
import { byline } from "./byline.ts";
import { footer, header, layout } from "./layout.ts";
import { author, index, notes, pagination, postCard, section, series, tag } from "./lists.ts";
import { archive, notFound, search, tags } from "./overviews.ts";
import { page, post } from "./post.ts";

const theme: Theme = {
  extends: false,
  folder: new URL("./", import.meta.url),
  styles: [
    "styles/variables.css",
    "styles/text.css",
    "styles/layout.css",
    "styles/post.css",
    "styles/lists.css",
    "styles/print.css",
  ],
  templates: {
    layout,
    header,
    footer,
    index,
    post,
    page,
    postCard,
    byline,
    pagination,
    tags,
    tag,
    section,
    notes,
    author,
    series,
    archive,
    search,
    notFound,
  },
};

export default theme;
