// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the old site's code is text here
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertHolds, assertSameFromWindows, moveIn, SECRET_SVG, SVG } from "./folder-support.ts";
import { targetOf } from "./hugo-zola-support.ts";

const SITE = {
  "astro.config.ts": `import { SITE } from "./src/config";
throw new Error("never run");
export default defineConfig({ site: SITE.website, redirects: { "/old": "/blog/2020/brown-pot/" } });
`,
  "src/config.ts": 'export const SITE = { website: "https://tea.example/", title: "Tea room" } as const;\n',
  "src/content.config.ts": `const PATH = "src/data/blog";
const blog = defineCollection({ loader: glob({ pattern: "**/[^_]*.{md,mdx}", base: \`./\${PATH}\` }) });
export const collections = { blog };
`,
  "src/pages/blog/[year]/[...slug].astro": `---
export async function getStaticPaths() {
  const posts: Post[] = await getCollection("blog");
  return posts.map((post) => {
    const year = post.data.pubDate.getFullYear();
    return { params: { year, slug: post.data.permalink || post.id.replace(/^\\d+-/, "") }, props: post };
  });
}
const { Content } = await render(Astro.props);
---
<Content />
`,
  "src/pages/topics/[tag].astro": '---\nawait getCollection("blog");\n---\n',
  "src/pages/about.astro": '---\nconst page = await getEntry("texts", "me");\n---\n',
  "src/pages/feed.rss.js":
    'import rss from "@astrojs/rss";\nrss({ items: posts.map((post) => ({ link: `/p/${post.id}` })) });\n',
  "src/pages/now.md": "---\nlayout: ../layouts/Page.astro\ntitle: Now\n---\nBrewing.\n",
  "src/data/blog/01-Brown Pot.md": `---
title: Brown pot
pubDate: Jul 08 2020
tags: [Green]
heroImage: { src: ../../assets/pot.svg, alt: A pot }
---
![pot](@/assets/pot.svg) ![cup](/cup.svg) [next](./lid/index.mdx)
`,
  "src/data/blog/lid/index.mdx": `---
title: Lid
pubDate: 2021-01-02
permalink: the-lid
---
import Aside from "../../../components/Aside.astro";
import lid from "./lid.svg";

<Aside kind="tip">
Hold it *down*.
</Aside>

<Image src={lid} alt="A lid" />

<Kettle />

\`\`\`jsx
<NotCalled />
\`\`\`
`,
  "src/data/blog/lid/lid.svg": SVG,
  "src/data/blog/plan.md":
    "---\ntitle: Plan\npubDate: 2020-01-01\ndraft: true\n---\nSECRET ![](../../assets/plan.svg)\n",
  "src/data/blog/_idea.md": "---\ntitle: Idea\npubDate: 2020-01-01\n---\nSECRET\n",
  "src/content/texts/me.md": "---\ntitle: Me\n---\nI brew.\n",
  "src/content/texts/unshown.md": "SECRET\n",
  "src/assets/pot.svg": SVG,
  "src/assets/plan.svg": SECRET_SVG,
  "public/cup.svg": SVG,
  "README.md": "SECRET\n",
};

test("an Astro site moves in", async (t) => {
  const { blog, dist, content, report, warnings } = await moveIn(t, "astro", SITE);

  await t.test("with the URLs and feed ids that its pages state", () => {
    assertHolds(dist["blog/2020/brown-pot/index.html"], [
      "Tea room",
      "/blog/2020/brown-pot/pot.svg",
      'href="/blog/2021/the-lid/"',
    ]);
    assertHolds(dist["about/index.html"], ["I brew."]);
    assertHolds(dist["now/index.html"], ["Brewing."]);
    assertHolds(dist["feed.rss"], [">https://tea.example/p/01-brown-pot/</guid>"]);
    assert.equal(targetOf(dist["topics/Green/index.html"]), "/tags/green/");
    assert.equal(targetOf(dist["old/index.html"]), "/blog/2020/brown-pot/");
    assert.doesNotMatch(warnings, /leads nowhere/);
  });

  await t.test("with its MDX as it was, and a component for each tag", () => {
    assertHolds(content["posts/2021-01-02-the-lid/index.mdx"], ['<Aside kind="tip">']);
    assertHolds(dist["blog/2021/the-lid/index.html"], [
      "Hold it <em>down</em>",
      "/blog/2021/the-lid/lid.svg",
    ]);
    assert.match(blog.read("postrider.config.ts"), /Aside.*Kettle/s);
    assert.doesNotMatch(blog.read("postrider.config.ts"), /NotCalled|Image/);
    assert.match(report, /index\.mdx:15: what the old site's code made of "Kettle"/);
  });

  await t.test("however its files were saved", (t) => assertSameFromWindows(t, "astro", SITE, content));
});

test("a URL that code computes is reported, and a schema's default keeps a post back", async (t) => {
  const { dist, report } = await moveIn(t, "astro", {
    "astro.config.mjs":
      'export default { site: "https://tea.example", base: "/log", build: { format: "file" } };\n',
    "src/content/config.ts":
      "const posts = defineCollection({ schema: z.object({ draft: z.boolean().default(true) }) });\n",
    "src/pages/posts/[...slug].astro":
      "---\nconst paths = (await sorted()).map((one) => ({ params: { slug: pathOf(one) } }));\n---\n",
    "src/content/posts/a.md": "---\ndate: 2020-01-02\ndraft: false\n---\nTea.\n",
    "src/content/posts/b.md": "---\ndate: 2020-01-02\n---\nSECRET\n",
  });
  assertHolds(dist["posts/a.html"], ["Tea.", "https://tea.example/log/posts/a.html"]);
  assert.match(report, /\[\.\.\.slug\]\.astro:1: its URLs are computed by code/);
});
