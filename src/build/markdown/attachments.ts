import type { Element, Parents, Root } from "hast";
import { eachElement } from "../../common/hast.ts";
import { oneLine, shorten } from "../../common/text.ts";
import type { Rendering } from "../../manifest/manifest.ts";

export type NoteImages = NonNullable<Rendering["images"]>;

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

/** Takes out of a tree with absolute URLs the images that can be attached. Any others stay, and become links. */
export function takeAttachments(tree: Root): NoteImages {
  const images: NoteImages = [];
  const taken: [Element, Parents][] = [];
  eachElement(tree, (node, parent) => {
    const url = String(node.properties.src);
    const type =
      node.tagName === "img" &&
      TYPES[/^https?:[^?#]*\.(jpe?g|png|gif|webp|avif)(?:[?#]|$)/i.exec(url)?.[1]?.toLowerCase() ?? ""];
    if (!type || images.length === MAX_IMAGES) return;
    images.push({
      url,
      mediaType: `image/${type}`,
      name: shorten(oneLine(String(node.properties.alt ?? "")), MAX_ALT),
    });
    taken.push([node, parent]);
  });
  for (const [node, parent] of taken) parent.children.splice(parent.children.indexOf(node), 1);
  return images;
}
