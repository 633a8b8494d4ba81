import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { shortHash } from "../../../src/common/hash.ts";

export const SITE = "http://localhost:3000/";

function renderingOf({ title, path, text, theme = "" }) {
  const content = `<p>${text}</p>${theme}`;
  const url = SITE + path.slice(1);
  return JSON.stringify({
    type: "Article",
    name: title,
    content,
    url,
    language: "en",
    sensitive: false,
    hashtags: [],
  });
}

/** A post as the author wrote it. Everything follows from its name unless it is given. */
export function written(name, date, more = {}) {
  return { source: `posts/${name}.md`, path: `/posts/${name}/`, title: name, text: name, date, ...more };
}

export function manifestOf(posts, { builtAt = Date.now(), bio = "", ...more } = {}) {
  return {
    version: 1,
    builtAt: new Date(builtAt).toISOString(),
    siteUrl: SITE,
    profile: { hash: shortHash(bio), name: "Notes", summary: bio, fields: [] },
    redirects: {},
    ...more,
    posts: posts.map((post) => ({
      key: post.id ?? post.source,
      source: post.source,
      hash: shortHash(`${post.title} ${post.text}${post.inReplyTo ?? ""}${post.mentions ?? ""}`),
      passages: post.passages,
      path: post.path,
      aliases: post.aliases ?? [],
      title: post.title,
      date: post.date === null ? null : new Date(post.date).toISOString(),
      updated: null,
      announce: post.announce ?? true,
      pinned: post.pinned,
      inReplyTo: post.inReplyTo,
      mentions: post.mentions,
      file: `posts/${shortHash(renderingOf(post))}.json`,
    })),
  };
}

/** Writes what a build would hand to the server. */
export function writeBuild(root, posts, options = {}) {
  const folder = join(root, "dist/federation");
  const manifest = manifestOf(posts, options);
  mkdirSync(join(folder, "posts"), { recursive: true });
  for (const [index, post] of posts.entries()) {
    writeFileSync(join(folder, "posts", basename(manifest.posts[index].file)), renderingOf(post));
  }
  writeFileSync(join(folder, "next.json"), JSON.stringify(manifest));
  renameSync(join(folder, "next.json"), join(folder, "manifest.json"));
  return manifest;
}
