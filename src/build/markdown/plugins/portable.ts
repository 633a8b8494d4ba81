import type { Processor } from "unified";
import { copyTree, textOf } from "../../../common/hast.ts";
import { urlOfPath } from "../../../manifest/manifest.ts";
import { findAttachments } from "../attachments.ts";
import { contextOf, type RehypeStep } from "../context.ts";
import { excerptOf } from "../excerpt.ts";
import { unfoldedPart } from "../folded.ts";
import { plainBlocks } from "../plain-html.ts";
import { readingMinutes } from "../reading-time.ts";
import { summaryOf } from "../summary.ts";
import { absoluteUrl, rewriteUrls } from "../urls.ts";

/** The fork for feeds and followers: writes what is read away from our pages, and leaves the tree as it was. */
export function rehypePortable(this: Processor): RehypeStep {
  return (tree, file) => {
    const { siteUrl, input, result } = contextOf(file);
    const pageUrl = urlOfPath(siteUrl, input.path);
    // A copy of the whole tree would cost more than putting the few relative URLs back.
    const undo = rewriteUrls(tree, (url) => absoluteUrl(url, pageUrl));
    result.feedHtml = String(this.stringify(tree));
    const shown = input.isNote ? copyTree(tree) : tree;
    const { attachments, removeFromText } = findAttachments(shown);
    // In a longer text, a link still shows where each picture belongs.
    if (input.isNote) removeFromText();
    if (input.isNote || attachments.length > 0) result.attachments = attachments;
    result.summary = summaryOf(excerptOf(shown) ?? shown) || summaryOf(unfoldedPart(shown));
    result.readingMinutes = readingMinutes(textOf(shown));
    result.plainBlocks = plainBlocks(shown);
    undo();
  };
}
