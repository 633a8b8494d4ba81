import type { Element, Parents } from "hast";
import { annotate, become, eachElement, element, isElement, onlyChild, text } from "../../../common/hast.ts";
import { decodePath, isExternal } from "../../../common/paths.ts";
import type { RehypeStep } from "../context.ts";
import { showsItsUrl } from "../text-runs.ts";
import { type HostedVideo, hostedVideo } from "../video-hosts.ts";

declare module "hast" {
  interface ElementData {
    /** On a link that our own pages show as a player. */
    video?: HostedVideo & { title: string };
  }
}

const MEDIA_FILE = /([^/]+\.(?:(mp4|m4v|webm|mov|ogv)|mp3|m4a|aac|ogg|oga|opus|wav|flac))$/i;

/** Makes an image that names a media file a player, and an image or frame of a hosted video a link to it. */
function readMedia(node: Element, parent: Parents): void {
  if (isElement(parent, "a")) return;
  const { src, alt, title, id, width, height } = node.properties;
  const address = String(src ?? "");
  if (address.startsWith("data:")) return;
  const video = hostedVideo(address);
  if (video) {
    const name = String(alt || title || "");
    become(node, element("a", { id, href: video.page }, [text(name || video.page)]));
    annotate(node, { video: { ...video, title: name } });
    return;
  }
  const file = node.tagName === "img" && MEDIA_FILE.exec(address.replace(/[?#].*/s, ""));
  if (!file) return;
  const preload = isExternal(address) ? "none" : "metadata";
  const shared = { id, src, title, controls: true, preload, ariaLabel: alt ? String(alt) : undefined };
  const fallback = [element("a", { href: address }, [text(String(alt || decodePath(file[1] ?? "")))])];
  const sized = { ...shared, width, height, playsInline: true };
  become(node, file[2] ? element("video", sized, fallback) : element("audio", shared, fallback));
}

/** Marks the address of a hosted video that is alone in its paragraph. */
function readLoneAddress(paragraph: Element): void {
  const link = onlyChild(paragraph);
  if (!isElement(link, "a") || !showsItsUrl(link)) return;
  const video = hostedVideo(String(link.properties.href));
  if (video) annotate(link, { video: { ...video, title: "" } });
}

/** Reads the ways of writing video and sound. */
export function rehypeMedia(): RehypeStep {
  return (tree) =>
    eachElement(tree, (node, parent) => {
      if (node.tagName === "p") readLoneAddress(node);
      else if (isElement(node, "img", "iframe")) readMedia(node, parent);
    });
}
