import { posix } from "node:path";
import { messageOf } from "../../common/errors.ts";
import { pathOfFile } from "../../common/paths.ts";
import type { ImportedFile, Report } from "../model.ts";
import type { Disk } from "./disk.ts";
import type { Urls } from "./urls.ts";

/** Few, since the old host may be a small one. */
const DOWNLOADS_AT_ONCE = 4;

type Tools = { disk: Disk; urls: Urls; report: Report; dryRun: boolean; leftOut: ReadonlySet<string> };

/** Copies or fetches each file that the blog lacks. */
export async function writeFiles(
  files: readonly ImportedFile[],
  { disk, urls, report, dryRun, leftOut }: Tools,
): Promise<{ written: string[]; present: number }> {
  const written: string[] = [];
  let present = 0;
  // Without its post, a bundle's files would be published on their own, a draft's too.
  const orphaned = [...leftOut]
    .filter((file) => file.endsWith("/index.md"))
    .map((file) => `content/${posix.dirname(file)}/`);

  async function write({ from, file, source }: ImportedFile): Promise<void> {
    if (!/^(public|content)\//.test(file) || !disk.isInside(file)) {
      return report(from, `${file} would lie outside the blog, and was not written`, "copy it by hand");
    }
    if (orphaned.some((folder) => file.startsWith(folder))) return;
    if (disk.has(file)) {
      if ("fetch" in source || disk.holds(file, source)) present++;
      else report(from, `${file} exists and differs, and was left as it is`, "compare the two");
      return;
    }
    const path = file.startsWith("public/") && pathOfFile(file.slice("public/".length));
    const rival = path && (path === "/index.html" ? "the home page" : urls.ownerOf(path));
    if (rival)
      return report(
        from,
        `its URL belongs to ${rival}, so it was not copied`,
        "copy it under another name if you need it",
      );
    if (path) urls.claim(path, file);
    // A dry run fetches nothing. An empty file lets its trial build find the address.
    disk.create(file, "fetch" in source ? { data: dryRun ? "" : await source.fetch() } : source);
    written.push(file);
  }

  const queue = new Map(files.map((one) => [one.file, one])).values();
  async function work(): Promise<void> {
    for (const one of queue) {
      await write(one).catch((error) =>
        report(
          one.from,
          `${one.file} could not be saved: ${messageOf(error)}`,
          "import again, or put the file there by hand",
        ),
      );
    }
  }
  await Promise.all(Array.from({ length: DOWNLOADS_AT_ONCE }, work));
  return { written: written.sort(), present };
}
