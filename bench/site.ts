import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { UserError } from "../src/common/errors.ts";
import { CODE_BLOCK, type Post } from "./corpus.ts";
import { type Sample, timeProcess } from "./process.ts";
import { PEERS, TOOLS, type ToolName } from "./tools.ts";

/** The page at `url` must come to hold `mark`. */
export type Edit = { url: string; mark: string };
export type EditKind = "prose" | "code";

/** One tool's copy of the posts. Every build is checked, after its time is taken. */
export type Site = {
  root: string;
  buildCold(): Promise<Sample>;
  /** Builds on the last build's output and cache, after an edit if one is named. */
  buildAgain(kind?: EditKind): Promise<Sample>;
  edit(kind: EditKind): Edit;
};

const hasCode = ({ body }: Post): boolean => body.search(CODE_BLOCK) >= 0;

/** One word, so that no highlighter parts it. */
const markOf = (kind: string, number: number): string => `bench${kind}${number}x`;

/** Postrider's extras are on if there are `images`. */
export function createSite(
  root: string,
  tool: ToolName,
  originals: readonly Post[],
  images?: ReadonlyMap<string, Uint8Array>,
): Site {
  const posts = originals.map((post, n) => ({ ...post, body: `${post.body}\n\n${markOf("post", n)}\n` }));
  const pageAt = (url: string): string => {
    const file = join(root, "dist", url, "index.html");
    return existsSync(file) ? readFileSync(file, "utf8") : "";
  };
  let [edits, isBuilt] = [0, false];

  function write(name: string, data: string | Uint8Array): void {
    const file = join(root, "content/posts", name);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, data);
  }

  function save({ file, meta, body }: Post): void {
    const fields = Object.entries(meta)
      .filter(([, value]) => value.length > 0)
      .map(([key, value]) => `${key}: ${JSON.stringify(value)}\n`);
    write(file, `---\n${fields.join("")}---\n${body}`);
  }

  function requirePage({ url, mark }: Edit): void {
    if (!pageAt(url).includes(mark)) throw new Error(`${tool} did not write "${mark}" to ${url}`);
  }

  function edit(kind: EditKind): Edit {
    const candidates = kind === "code" ? posts.filter(hasCode) : posts;
    // A prime stride: another post each time, and the same ones for every tool.
    const post = candidates[(++edits * 7919) % candidates.length];
    if (!post) throw new UserError("no post has a block of code", "leave edited-code out of --rows");
    const mark = markOf(kind, edits);
    post.body =
      kind === "code"
        ? post.body.replace(new RegExp(CODE_BLOCK.source, "m"), `$&${mark}\n`)
        : `An opening with ${mark} in it.\n\n${post.body}`;
    save(post);
    return { url: post.meta.url, mark };
  }

  async function buildCold(): Promise<Sample> {
    for (const made of ["dist", ".cache", ".astro"])
      rmSync(join(root, made), { recursive: true, force: true });
    const sample = await timeProcess(TOOLS[tool].command, root);
    for (const [n, { meta }] of posts.entries()) requirePage({ url: meta.url, mark: markOf("post", n) });
    const withCode = posts.filter(hasCode);
    // Not all, since each tool lacks some language.
    const coloured = withCode.filter(({ meta }) => pageAt(meta.url).includes('<span style="color:'));
    if (coloured.length < withCode.length / 2) throw new Error(`${tool} left most code without colours`);
    isBuilt = true;
    return sample;
  }

  async function buildAgain(kind?: EditKind): Promise<Sample> {
    if (!isBuilt) await buildCold();
    const change = kind && edit(kind);
    const sample = await timeProcess(TOOLS[tool].command, root);
    if (change) requirePage(change);
    return sample;
  }

  for (const post of posts) save(post);
  for (const [name, data] of images ?? []) write(name, data);
  if (tool === "postrider") {
    const extras = { search: !!images, socialCards: !!images, optimizeImages: !!images };
    const config = { title: "Benchmark", url: "https://blog.example", ...extras };
    writeFileSync(join(root, "postrider.config.ts"), `export default ${JSON.stringify(config)};\n`);
  } else {
    cpSync(join(PEERS, tool), root, { recursive: true });
    if (tool !== "hugo") symlinkSync(join(PEERS, "node_modules"), join(root, "node_modules"), "junction");
  }
  return { root, buildCold, buildAgain, edit };
}
