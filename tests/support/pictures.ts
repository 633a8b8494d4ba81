import { createServer } from "node:http";
import sharp from "sharp";
import { listenOnLoopback } from "./http.ts";

export const picture = (width, height, background = "teal") =>
  sharp({ create: { width, height, channels: 3, background } });

/** A media server that calls everything a PNG. `files` may change, and `asked` lists the paths requested. */
export async function startPictureHost(t, files) {
  const asked = [];
  const server = createServer(({ url }, response) => {
    asked.push(url);
    // Written in two steps, so that no Content-Length gives the size away.
    response.writeHead(files[url] ? 200 : 404, { "content-type": "image/png" }).write(files[url] ?? "");
    response.end();
  });
  return { ...(await listenOnLoopback(t, server)), files, asked };
}
