import type { Root } from "hast";
import { plainBlocks } from "../fediverse/plain-html.ts";
import { takeAttachments } from "../notes/attachments.ts";
import { excerptOf } from "./excerpt.ts";
import { unfoldedPart } from "./folded.ts";
import { readingMinutes } from "./reading-time.ts";
import type { Rendered } from "./render.ts";
import { stringify } from "./stringify.ts";
import { summaryOf } from "./summary.ts";
import { copyTree, textOf } from "./tree.ts";
import { absoluteUrl, rewriteUrls } from "./urls.ts";

type PortableForms = Pick<Rendered, "summary" | "readingMinutes" | "feedHtml" | "note" | "plainBlocks">;

/** What is read away from our pages. It leaves the tree as it was. Only a note has `mentions`. */
export function portableFormsOf(tree: Root, pageUrl: string, mentions: string[] | undefined): PortableForms {
  // A copy of the whole tree would cost more than putting the few relative URLs back.
  const undo = rewriteUrls(tree, (url) => absoluteUrl(url, pageUrl));
  const feedHtml = stringify(tree);
  const shown = mentions ? copyTree(tree) : tree;
  const note = mentions && { mentions, images: takeAttachments(shown) };
  const forms = {
    summary: summaryOf(excerptOf(shown) ?? shown) || summaryOf(unfoldedPart(shown)),
    readingMinutes: readingMinutes(textOf(shown)),
    feedHtml,
    note,
    plainBlocks: plainBlocks(shown),
  };
  undo();
  return forms;
}
