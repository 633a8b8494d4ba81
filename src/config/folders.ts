import { join, resolve } from "node:path";

/** Where a blog keeps things. All paths are absolute. */
export type Folders = Record<
  "root" | "content" | "public" | "dist" | "preview" | "cache" | "data" | "snapshot" | "recovery" | "media",
  string
>;

export function foldersOf(blog: string): Folders {
  const root = resolve(blog);
  return {
    root,
    content: join(root, "content"),
    public: join(root, "public"),
    dist: join(root, "dist"),
    preview: join(root, "preview"),
    cache: join(root, ".cache"),
    data: join(root, "data"),
    snapshot: join(root, "data", "snapshot.json"),
    recovery: join(root, "data", "recovery.json"),
    media: join(root, "data", "media"),
  };
}
