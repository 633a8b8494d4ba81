import { rename, writeFile } from "node:fs/promises";
import { relative } from "node:path";
import { UserError } from "../../common/errors.ts";
import { snapshotOf } from "../publishing/snapshot.ts";
import { survey } from "../publishing/survey.ts";
import { hasDatabase } from "../store/store.ts";
import { withBlog } from "./blog.ts";

export function pullSnapshot(root: string): Promise<{ file: string; posts: number }> {
  return withBlog(root, async ({ config, folders, store, source }) => {
    // An empty snapshot must not replace a good one.
    if (!hasDatabase(folders.data)) {
      throw new UserError("data/ has no database to pull from", "run this where `postrider serve` has run");
    }
    const snapshot = snapshotOf(await survey(store, config, source));
    const draft = `${folders.snapshot}.${process.pid}`;
    await writeFile(draft, `${JSON.stringify(snapshot, null, 2)}\n`);
    await rename(draft, folders.snapshot);
    return { file: relative(folders.root, folders.snapshot), posts: snapshot.posts.length };
  });
}
