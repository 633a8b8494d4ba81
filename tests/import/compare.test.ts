// The check that ends every import, and what a failing import leaves behind.
import assert from "node:assert/strict";
import { truncateSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { READERS } from "../../src/import/kinds.ts";
import { makeBlog } from "../support/blog.ts";
import { config } from "../support/build.ts";
import { item, wxr } from "./wordpress-support.ts";

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"/>';
const TEA = "_posts/2020-01-02-tea.md";
const NEW_TEA = "content/posts/2020-01-02-tea.md";

const jekyll = (t, body, files = {}) =>
  makeBlog(t, {
    "_config.yml": "url: https://tea.example\npermalink: /:title/\n",
    [TEA]: `---\ntitle: Tea\n---\n${body}\n`,
    "pot.svg": SVG,
    ...files,
  }).root;

async function importInto(blog, ...args) {
  const { code, stdout, stderr } = await blog.run(["import", ...args, "--json"]);
  assert.equal(code, 0, stderr);
  return JSON.parse(stdout);
}

test("the page is compared with the old file, and each loss is named", async (t) => {
  const old = jekyll(
    t,
    "Warm the pot first. 紅茶\n\n![](/pot.svg)\n\n{% highlight js %}\nsteep(3)\n{% endhighlight %}",
  );
  const blog = makeBlog(t);
  const { comparison } = await importInto(blog, "jekyll", old);
  const all = (total) => ({ kept: total, total });
  assert.deepEqual(comparison, {
    ...{ posts: all(1), pages: all(0), urls: all(1), feedIds: all(1) },
    ...{ words: all(6), pictures: all(1), codeBlocks: all(1), losses: [], notCompared: [] },
  });

  const damaged = blog.read(NEW_TEA).replace("pot first. 紅", "").replace(/!\[.*/, "").replace("(3)", "()");
  blog.write(NEW_TEA, damaged.replace("/tea/", "/other/"));
  const [{ file, ...loss }] = (await importInto(blog, "jekyll", old, "--dry-run")).comparison.losses;
  assert.ok(file.endsWith(TEA));
  assert.deepEqual(loss, {
    ...{ line: 1, to: NEW_TEA, url: "/tea/" },
    ...{ words: ["pot", "first", "紅"], pictures: ["pot.svg"], codeBlocks: ["steep(3)"] },
  });
  const { stdout } = await blog.run(["import", "jekyll", old]);
  assert.match(
    stdout,
    /tea\.md:1: the page of content\S+ lacks\n {2}its URL: \/tea\/\n {2}3 words: pot first 紅\n/,
  );
  assert.match(stdout, /Posts with nothing lost +0 of 1\n.*Words +3 of 6\n/s);
});

test("syntax is not taken for lost words, but a picture with no file is named", async (t) => {
  const body = [
    "{% comment %}Unsaid{% endcomment %}",
    "## Tea {#leaf}",
    "A [link][pot] :tada: and a note.[^why] `{% raw %}{{ a }}{% endraw %}`",
    "{: .wide}",
    "```mermaid\ngraph LR\n  Kettle --> Pot\n```",
    "{% highlight js %}\nsteps[0](:tada:)\n{% endhighlight %}",
    "[^why]: Because.\n\n[pot]: {{ site.url }}/pot.svg",
    "![]({{ site.url }}/gone.png)",
  ].join("\n\n");
  const { losses } = (await importInto(makeBlog(t), "jekyll", jekyll(t, body), "--dry-run")).comparison;
  assert.deepEqual(
    losses.map(({ file, line, to, ...lost }) => Object.keys(lost)),
    [["pictureFiles"]],
  );
  assert.match(losses[0].pictureFiles[0], /\/gone\.png$/);
});

test("--old-site checks the URLs and feed ids of a built folder", async (t) => {
  const entry = (path, id) => `<entry><id>${id}</id><link href="https://tea.example${path}"/></entry>`;
  const output = makeBlog(t, {
    "index.html": "",
    "tea/index.html": "",
    "lost café.html": "",
    "style.css": "",
    "pot.svg": SVG,
    "feed.xml": `<feed xmlns="http://www.w3.org/2005/Atom"><title>Tea</title>${entry("/tea/", "urn:other")}${entry("/", "home")}</feed>`,
  });
  const { oldSite } = await importInto(makeBlog(t), "jekyll", jekyll(t, "Hi"), "--old-site", output.root);
  assert.deepEqual(oldSite, {
    urls: { kept: 4, total: 5, lost: ["/lost café.html"] },
    feedIds: { kept: 0, total: 1, lost: ["urn:other"] },
  });
});

test("--old-site takes a sitemap in each of its forms, and refuses a broken one", async (t) => {
  const urls = ["https://tea.example/tea/", "https://tea.example/a&b/"];
  const sitemap = `<urlset>${urls.map((url) => `<url><loc> ${url.replace("&", "&amp;")} </loc></url>`).join("")}</urlset>`;
  const index = (name) =>
    `<sitemapindex><sitemap><loc>https://tea.example/${name}</loc></sitemap></sitemapindex>`;
  const good = {
    "a.xml": sitemap,
    "a.xml.gz": gzipSync(sitemap),
    "a.txt": urls.join("\r\n"),
    "index.xml": index("a.xml"),
  };
  const bad = {
    "cut.xml": sitemap.slice(0, -12),
    "part.xml": index("b.xml"),
    "page.html": "<html>",
    "empty.xml": "",
  };
  const [maps, old] = [makeBlog(t, { ...good, ...bad }).root, jekyll(t, "Hi")];
  for (const name of Object.keys(good)) {
    const { oldSite } = await importInto(makeBlog(t), "jekyll", old, "--old-site", join(maps, name));
    assert.deepEqual(oldSite, { urls: { kept: 1, total: 2, lost: ["/a&b/"] } }, name);
  }
  for (const name of Object.keys(bad)) {
    const blog = makeBlog(t);
    const { code, stderr } = await blog.run(["import", "jekyll", old, "--old-site", join(maps, name)]);
    assert.deepEqual([code, stderr.includes(name), blog.tree(".")], [1, true, {}], stderr);
  }
});

test("when writing fails halfway, the folder is as it was", async (t) => {
  const blog = makeBlog(t, {
    "content/about.md": "# Me\n",
    "public/files": "A file where a folder must go.",
  });
  const before = blog.tree(".");
  const old = jekyll(t, "![](/files/a.svg)", { "files/a.svg": SVG });
  const { code, stderr } = await blog.run(["import", "jekyll", old]);
  assert.equal(code, 1);
  assert.match(stderr, /a\.svg could not be written.*as it was/s);
  assert.deepEqual(blog.tree("."), before);
});

test("no kind takes an empty folder, a file of junk or a huge one", async (t) => {
  const { root } = makeBlog(t, { junk: Buffer.from([0x50, 0x4b, 3, 4, 0, 0xff]), huge: "" });
  truncateSync(join(root, "huge"), 401 * 1024 * 1024);
  for (const kind of Object.keys(READERS)) {
    for (const source of [makeBlog(t).root, join(root, "junk"), join(root, "huge")]) {
      const blog = makeBlog(t);
      const { code, stderr } = await blog.run(["import", kind, source]);
      assert.deepEqual(
        [code, /\n +fix: /.test(stderr), blog.tree(".")],
        [1, true, {}],
        `${kind} ${source}: ${stderr}`,
      );
    }
  }
});

test("the media of a private WordPress post are not published, in any size", async (t) => {
  const uploads = "https://tea.example/wp-content/uploads";
  const attachment = (id, name, parent) =>
    item({ id, type: "attachment" }).replace(
      "<wp:status>publish",
      `<wp:attachment_url>${uploads}/${name}.svg</wp:attachment_url><wp:post_parent>${parent}</wp:post_parent><wp:status>inherit`,
    );
  const shows = (...names) => names.map((name) => `<img src="${uploads}/${name}.svg">`).join("");
  const old = makeBlog(t, {
    "export.xml": wxr([
      item({ id: 1, content: shows("inline-300x200", "shared") }).replace(">publish<", ">private<"),
      item({ id: 2, content: shows("shared") }),
      ...[
        attachment(3, "inline", 0),
        attachment(4, "attached", 1),
        attachment(5, "shared", 1),
        attachment(6, "loose", 0),
      ],
    ]),
    ...Object.fromEntries(
      ["inline", "inline-300x200", "attached", "shared", "loose"].map((name) => [`uploads/${name}.svg`, SVG]),
    ),
  }).root;
  const blog = makeBlog(t);
  const { problems } = await importInto(
    blog,
    "wordpress",
    join(old, "export.xml"),
    "--uploads",
    join(old, "uploads"),
  );
  assert.ok(problems.some(({ cause }) => /attached\.svg belongs to a post that is not public/.test(cause)));
  assert.equal(blog.read("public/wp-content/uploads/inline-300x200.svg"), SVG);
  assert.equal((await blog.run(["build"])).code, 0);
  assert.deepEqual(Object.keys(blog.tree("dist/wp-content/uploads")).sort(), ["loose.svg", "shared.svg"]);
});

test("a plain component shows the words, picture, link and inner text of a call", async (t) => {
  const call =
    '{{< recipe photo="/pot.svg" by="https://ada.example/" caption="For two" class="wide" >}}\nBoil *water*.\n{{< /recipe >}}';
  const old = makeBlog(t, {
    "hugo.toml": 'baseURL = "https://tea.example/"\n',
    "content/posts/tea.md": `---\ntitle: Tea\ndate: 2020-01-02\n---\n${call}\n\nPress {{< key "Stop" >}} now.\n`,
    "static/pot.svg": SVG,
  }).root;
  const blog = makeBlog(t);
  assert.deepEqual((await importInto(blog, "hugo", old)).comparison.losses, []);
  assert.equal((await blog.run(["build"])).code, 0);
  const page = blog.read("dist/posts/tea/index.html");
  assert.match(page, /<img src="\/pot\.svg".*href="https:\/\/ada\.example\/".*For two\s*<p>Boil <em>water/s);
  assert.match(page, /<p>Press <span>Stop ?<\/span> now\.<\/p>/);

  const configured = makeBlog(t, { "postrider.config.mjs": config({ title: "Mine" }) });
  const { stdout } = await configured.run(["import", "hugo", old]);
  assert.match(
    stdout,
    /components: \{\n +key: plain\("span"\),\n +recipe: plain\("div"\),.*const plain = \(tag\) =>/s,
  );
  assert.match(stdout, /Posts with nothing lost +1 of 1/);
});
