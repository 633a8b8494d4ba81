import type { Element, Parents, Root } from "hast";
import { eachElement } from "../../common/hast.ts";
import { oneLine, shorten } from "../../common/text.ts";
import type { Rendering } from "../../manifest/manifest.ts";

type Attachments = NonNullable<Rendering["images"]>;

/** Mastodon keeps no more. */
const MAX_IMAGES = 4;
/** Older Mastodon takes no longer. */
const MAX_ALT = 1500;

const TYPES: Record<string, string> = {
  jpg: "jpeg",
  jpeg: "jpeg",
  png: "png",
  gif: "gif",
  webp: "webp",
  avif: "avif",
};

/** The images that can be attached, in a tree with absolute URLs. Any others become links. */
export function findAttachments(tree: Root): { attachments: Attachments; removeFromText(): void } {
  const images: Attachments = [];
  const taken: [Element, Parents][] = [];
  eachElement(tree, (node, parent) => {
    if (node.tagName !== "img") return;
    const url = String(node.properties.src);
    const type =
      TYPES[/^https?:[^?#]*\.(jpe?g|png|gif|webp|avif)(?:[?#]|$)/i.exec(url)?.[1]?.toLowerCase() ?? ""];
    if (!type || images.length === MAX_IMAGES) return;
    images.push({
      url,
      mediaType: `image/${type}`,
      name: shorten(oneLine(String(node.properties.alt ?? "")), MAX_ALT),
    });
    taken.push([node, parent]);
  });
  return {
    attachments: images,
    removeFromText() {
      for (const [node, parent] of taken) parent.children.splice(parent.children.indexOf(node), 1);
    },
  };
}
