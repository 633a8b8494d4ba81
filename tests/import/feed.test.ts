import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { read } from "../../src/import/feed/read.ts";
import { makeBlog } from "../support/blog.ts";

const RSS = join(import.meta.dirname, "../fixtures/import/feed/rss.xml");

async function readText(t, text) {
  const problems = [];
  const source = join(makeBlog(t, { feed: text }).root, "feed");
  const site = await read({
    source,
    download: false,
    report: ({ line }, cause) => problems.push(`${line} ${cause}`),
  });
  return { ...site, problems: problems.join("\n") };
}

async function oldHost(t) {
  const asked = [];
  const server = createServer((request, response) => {
    asked.push(request.url);
    response.setHeader("content-type", "image/svg+xml").end('<svg xmlns="http://www.w3.org/2000/svg"/>');
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  t.after(() => server.close());
  return { asked, origin: `http://127.0.0.1:${server.address().port}` };
}

test("an RSS feed comes over, builds, and keeps its URLs and ids", async (t) => {
  const blog = makeBlog(t);
  const { code, stdout, stderr } = await blog.run(["import", "feed", RSS]);
  assert.equal(code, 0, stderr);
  assert.match(stdout, /rss.xml:8: https:\/\/walks.example\/2019\/top.svg is still on the old host/);
  assert.match(stdout, /rss.xml:19: the entry has only a summary/);
  assert.match(stdout, /rss.xml:25: its link https:\/\/maps.example\/good/);
  const post = blog.read("content/posts/2019-03-05-hills.md");
  assert.match(post, /2019-03-05T13:00/);
  assert.match(post, /\[the river\]\(\/posts\/2019-03-04-river\/\)\. `<item>`/);
  assert.match(blog.read("content/posts/2019-03-04-river.md"), /\/\?p=2/);

  const built = await blog.run(["build", "--strict"]);
  assert.equal(built.code, 0, built.stdout + built.stderr);
  assert.match(blog.read("dist/2019/hills.html"), /Up we went.*<audio/s);
  assert.match(blog.read("dist/index.rss"), />walk-1<\/guid>/);
  assert.match((await blog.run(["import", "feed", RSS])).stdout, /nothing new/);
});

test("--download fetches the old host's pictures, and nothing else", async (t) => {
  const { asked, origin } = await oldHost(t);
  const text = readFileSync(RSS, "utf8")
    .replaceAll("https://walks.example", origin)
    .replace("https://sounds.example", "http://127.0.0.1:1");
  const blog = makeBlog(t, { "old.xml": text });
  const command = ["import", "feed", join(blog.root, "old.xml"), "--download"];
  assert.match((await blog.run(command)).stdout, /private address/);
  assert.deepEqual(asked, []);
  const { stdout } = await blog.run([...command, "--url", origin]);
  assert.deepEqual(asked, ["/2019/top.svg"], stdout);
  assert.match(blog.read("public/2019/top.svg"), /<svg/);
  assert.match(blog.read("content/posts/2019-03-05-hills.md"), /\]\(\/2019\/top.svg\)/);
});

test("entities are neither fetched nor expanded", async (t) => {
  const { asked, origin } = await oldHost(t);
  const laughs = Array.from(
    { length: 12 },
    (_, at) => `<!ENTITY e${at + 1} "${`&e${at};`.repeat(10)}">`,
  ).join("");
  const { documents, problems } = await readText(
    t,
    `<!DOCTYPE rss SYSTEM "${origin}/dtd" [<!ENTITY e0 "ha">${laughs}<!ENTITY far SYSTEM "${origin}/far">]>
    <rss version="0.91"><channel><title>T</title><item><title>A</title><description>&e12; &far;</description></item></channel></rss>`,
  );
  assert.equal(documents[0].body, "\\&e12; \\&far;\n");
  assert.match(problems, /^1 the feed defines entities/);
  assert.deepEqual(asked, []);
});

test("Atom: XHTML, text, xml:base, and Blogger's drafts and comments", async (t) => {
  const kind = (name) =>
    `<category scheme="http://schemas.google.com/g/2005#kind" term="http://schemas.google.com/blogger/2008/kind#${name}"/>`;
  const { documents, redirects } = await readText(
    t,
    `<feed xmlns="http://www.w3.org/2005/Atom" xmlns:thr="http://purl.org/syndication/thread/1.0" xml:base="https://a.example/blog/">
    <title>T</title><link href="./"/><link rel="self" href="https://a.example/blog/atom"/>
    <entry><id>one</id><title type="html">A &amp;amp; B</title><link href="a/"/><updated>2020-01-02T03:04:05Z</updated>
      <content type="xhtml" xml:base="https://b.example/x/"><div xmlns="http://www.w3.org/1999/xhtml"><b/>See <a href="y">this</a></div></content></entry>
    <entry><id>two</id><title>Two</title>${kind("post")}<app:control xmlns:app="http://purl.org/atom/app#"><app:draft>yes</app:draft></app:control><content>a &lt;b&gt;\n\nc</content></entry>
    <entry><id>three</id>${kind("comment")}<thr:in-reply-to ref="one"/><author><name>Reader</name><email>r@a.example</email></author><content type="html">Fine</content></entry>
    <entry><id>four</id><title>Four</title><blogger:type>POST</blogger:type><blogger:status>DRAFT</blogger:status></entry>
    </feed>`,
  );
  const [one, two, four] = documents;
  assert.deepEqual(
    [one.front.title, one.front.path, one.body],
    ["A & B", "/a/", "See [this](https://b.example/x/y)\n"],
  );
  assert.deepEqual(
    one.comments.map(({ author, html }) => [author, html]),
    [["Reader", "Fine"]],
  );
  assert.deepEqual(
    [two.front.draft, two.front.tags, two.body, four.front.draft],
    [true, [], "a \\<b>\n\nc\n", true],
  );
  assert.deepEqual(redirects, [["/atom", "/feed.xml"]]);
});

test("JSON Feed and RSS 1.0", async (t) => {
  const items = [
    { id: "1", url: "https://a.example/a", content_text: 'Say "{hi}"' },
    { id: "2", title: "B", url: "https://a.example/b", summary: "Short" },
  ];
  const json = await readText(
    t,
    JSON.stringify({ version: "https://jsonfeed.org/version/1.1", title: "T", items }, null, 1),
  );
  assert.deepEqual(
    json.documents.map(({ front, from }) => [front.title, front.path, from.line]),
    [
      ['Say "{hi}"', "/a", 5],
      ["B", "/b", 10],
    ],
  );
  const rdf = await readText(
    t,
    `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://purl.org/rss/1.0/"><channel><title>T</title><link>https://a.example/</link></channel>
    <item rdf:about="urn:a"><title>A</title><link>https://a.example/a/</link><description>Text</description></item></rdf:RDF>`,
  );
  assert.deepEqual([rdf.documents[0].front.feedId, rdf.documents[0].body], ["urn:a", "Text\n"]);
});

test("what is not a feed is refused", (t) =>
  assert.rejects(readText(t, "<html>Gone</html>"), /cannot be read as a feed/));
