import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { scanFolder } from "../build/content/scan.ts";
import { decodeText } from "../common/decode.ts";
import { UserError } from "../common/errors.ts";
import { configFileIn } from "../config/load.ts";
import { createFile } from "./create-file.ts";
import { frontMatterFor } from "./new-post.ts";
import { OWN_FILES, ownSource } from "./own-source.ts";

export type InitReport = { created: string[]; kept: string[] };

const starter = (name: string): string => decodeText(readFileSync(join(OWN_FILES, "starter", name))).text;

function packageJson(postrider: string): string {
  const blogPackage = JSON.parse(starter("package.json"));
  blogPackage.dependencies.postrider = postrider;
  return `${JSON.stringify(blogPackage, null, 2)}\n`;
}

/** Makes a blog in a folder. What the folder holds already stays as it is. */
export function initBlog(root: string): InitReport {
  if (statSync(root, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new UserError(`${root} is a file`, "name a folder, new or not");
  }
  if (configFileIn(root)) {
    throw new UserError(
      `${root} is a blog already`,
      "name another folder, or run `postrider dev` in this one",
    );
  }
  const timeZone = new Intl.DateTimeFormat().resolvedOptions().timeZone ?? "UTC";
  const zone = Intl.supportedValuesOf("timeZone").includes(timeZone) ? timeZone : "UTC";
  const { specifier, tarball } = ownSource();
  const files: Record<string, string | Uint8Array> = {
    "postrider.config.ts": starter("postrider.config.ts").replace('"UTC"', JSON.stringify(zone)),
    "package.json": packageJson(specifier),
    // npm leaves a .gitignore out of a package.
    ".gitignore": starter("gitignore"),
  };
  if (tarball && !existsSync(join(root, "package.json"))) files[tarball.name] = tarball.bytes;
  // Samples among real posts would be published with them.
  if (scanFolder(join(root, "content"), { hidden: false }).length === 0) {
    files["content/about.md"] = starter("content/about.md");
    files["content/posts/hello.md"] =
      frontMatterFor("Hello, world", zone, { draft: false }) + starter("content/posts/hello.md");
  }
  const report: InitReport = { created: [], kept: [] };
  for (const [name, text] of Object.entries(files)) {
    (createFile(join(root, name), text) ? report.created : report.kept).push(name);
  }
  return report;
}
