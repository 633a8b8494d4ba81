import type { Element, Parents } from "hast";
import { decodePath, isExternal } from "../paths.ts";
import type { RenderContext } from "./context.ts";
import { showsItsUrl } from "./text-runs.ts";
import { annotate, become, element, isElement, onlyChild, text } from "./tree.ts";
import { type HostedVideo, hostedVideo } from "./video-hosts.ts";

declare module "hast" {
  interface ElementData {
    /** On a link that our own pages show as a player. */
    video?: HostedVideo & { title: string };
  }
}

const MEDIA_FILE = /([^/]+\.(?:(mp4|m4v|webm|mov|ogv)|mp3|m4a|aac|ogg|oga|opus|wav|flac))$/i;

/** Makes an image that names a media file a player, and an image or frame of a hosted video a link to it. */
export function readMedia(node: Element, parent: Parents): void {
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
export function readLoneAddress(paragraph: Element): void {
  const link = onlyChild(paragraph);
  if (!isElement(link, "a") || !showsItsUrl(link)) return;
  const video = hostedVideo(String(link.properties.href));
  if (video) annotate(link, { video: { ...video, title: "" } });
}

/** Still a link, with no thumbnail: the host hears nothing until embed.js swaps in its player. */
export function showEmbed(link: Element, { say, scripts }: RenderContext): void {
  const video = link.data?.video;
  if (!video) return;
  scripts.add("embed");
  Object.assign(link.properties, { className: ["embed"], dataEmbed: video.player });
  const action = element("span", {}, [text(say("playVideo", { host: video.host }))]);
  link.children = video.title ? [element("strong", {}, [text(video.title)]), text(" "), action] : [action];
}
