// An import, with its trial build and comparison, of some posts and of ten times as many.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { micromark } from "micromark";
import { type Corpus, withoutImages } from "./corpus.ts";
import { type Sample, timeProcess } from "./process.ts";
import type { Result } from "./result.ts";
import { median } from "./statistics.ts";

const PROGRAM = fileURLToPath(new URL("../bin/postrider.js", import.meta.url));
const DATE = "2020-01-02 03:04:05";

type Post = { slug: string; markdown: string; html: string };

const wordpressItem = ({ slug, html }: Post, id: number): string =>
  `<item><title>${slug}</title><link>https://old.example/${slug}/</link>
<content:encoded><![CDATA[${html}]]></content:encoded><wp:post_id>${id + 1}</wp:post_id>
<wp:post_name>${slug}</wp:post_name><wp:post_date>${DATE}</wp:post_date><wp:status>publish</wp:status></item>\n`;

/** Each writes an old blog at `source`. */
const WRITERS = {
  wordpress(posts: Post[], source: string): void {
    const head = "<link>https://old.example</link><wp:wxr_version>1.2</wp:wxr_version>";
    writeFileSync(source, `<rss><channel>${head}${posts.map(wordpressItem).join("")}</channel></rss>`);
  },
  ghost(posts: Post[], source: string): void {
    const rows = posts.map(({ slug, html }) => ({
      id: slug,
      slug,
      title: slug,
      html,
      status: "published",
      published_at: DATE,
    }));
    writeFileSync(source, JSON.stringify({ data: { posts: rows } }));
  },
  jekyll(posts: Post[], source: string): void {
    mkdirSync(join(source, "_posts"), { recursive: true });
    writeFileSync(join(source, "_config.yml"), "url: https://old.example\n");
    for (const { slug, markdown } of posts) {
      writeFileSync(join(source, "_posts", `2020-01-02-${slug}.md`), `---\ntitle: ${slug}\n---\n${markdown}`);
    }
  },
};

async function timeImports(kind: keyof typeof WRITERS, posts: Post[], rounds: number): Promise<Sample[]> {
  const folder = mkdtempSync(join(tmpdir(), "postrider-bench-"));
  try {
    const [source, blog] = [join(folder, "old"), join(folder, "blog")];
    WRITERS[kind](posts, source);
    const samples: Sample[] = [];
    for (let round = 0; round <= rounds; round++) {
      rmSync(blog, { recursive: true, force: true });
      mkdirSync(blog);
      samples.push(await timeProcess([process.execPath, PROGRAM, "import", kind, source], blog));
    }
    return samples.slice(1);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function measureImports(corpus: Corpus, rounds: number): Promise<Result[]> {
  const texts = corpus.posts
    .map(withoutImages)
    .map(({ body }) => ({ markdown: body, html: micromark(body) }));
  const copies = (count: number): Post[] =>
    Array.from({ length: count }, (_, copy) =>
      texts.map((text, at) => ({ ...text, slug: `post-${copy}-${at}` })),
    ).flat();
  const results: Result[] = [];
  for (const kind of Object.keys(WRITERS) as (keyof typeof WRITERS)[]) {
    console.error(`Measuring import ${kind}…`);
    const resultOf = (work: string, samples: Sample[]): Result => ({
      work,
      tool: "postrider",
      unit: "ms",
      samples: samples.map(({ milliseconds }) => milliseconds),
      peakMegabytes: Math.max(...samples.map(({ peakMegabytes = 0 }) => peakMegabytes)) || undefined,
    });
    const once = resultOf(`Import from ${kind}`, await timeImports(kind, copies(1), rounds));
    const tenfold = resultOf(
      `Import from ${kind}, ten times the posts`,
      await timeImports(kind, copies(10), rounds),
    );
    const value = median(tenfold.samples) / median(once.samples);
    results.push(once, { ...tenfold, ratio: { value, of: "the row above", mustReach: 12 } });
  }
  return results;
}
