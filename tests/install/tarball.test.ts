import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { makeBlog } from "../support/blog.ts";
import { rawRequest } from "../support/http.ts";
import { waitFor } from "../support/wait.ts";
import {
  CHECKOUT,
  copyCheckout,
  INSTALLS,
  makeProject,
  NEEDS_OLD_NODE,
  NOTICE,
  OLD_NODE,
  run,
  SHELL,
  succeed,
} from "./support.ts";

const RICH_POST = `---\ntitle: Rich\ndate: 2020-01-01\n---\n\n$x^2$ :tada: <b>raw</b>
\n\`\`\`rust\nfn main() {}\n\`\`\`\n\n\`\`\`mermaid\ngraph LR\nA --> B\n\`\`\`\n`;

const FEED = `<rss version="2.0"><channel><title>Old</title><link>https://old.example/</link><item>
<title>Moved</title><link>https://old.example/moved/</link><pubDate>Wed, 01 Jan 2020 00:00:00 GMT</pubDate>
<description>Some words.</description></item></channel></rss>`;

const themeWith = (field) => `import { html, type Theme } from "postrider/theme";
export default { templates: { byline: ({ post }) => html\`<p>By \${post.${field}}</p>\` } } satisfies Theme;\n`;

test("the package from npm pack, installed outside the checkout", INSTALLS, async (t) => {
  const home = makeProject(t);
  const packing = makeBlog(t);
  const source = join(packing.root, "source");
  await copyCheckout(source);
  // Above the copy, for the compiler. Nothing installs here.
  symlinkSync(join(CHECKOUT, "node_modules"), join(packing.root, "node_modules"));
  const [{ filename, files }] = JSON.parse(
    await succeed(source, ["npm", "pack", "--json", "--pack-destination", home.root]),
  );
  rmSync(join(packing.root, "node_modules"));
  await succeed(home.root, ["npm", "install", "--ignore-scripts", `./${filename}`]);
  await succeed(home.root, ["npx", "--no", "postrider", "init", "blog"]);
  const blog = join(home.root, "blog");
  const bin = join(blog, "node_modules/postrider/bin/postrider.js");

  /** Starts a command that listens, on the oldest Node at hand. */
  async function start(t, ...args) {
    const child = spawn(OLD_NODE ?? process.execPath, [bin, ...args, "--port", "0"], {
      cwd: blog,
      env: SHELL,
    });
    // Not before every process that shares its output has ended.
    const closed = once(child, "close");
    t.after(() => child.kill() && closed);
    let log = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (log += text));
    const [, port] = await waitFor(
      () => `an address in:\n${log}`,
      () => /http:\/\/127\.0\.0\.1:(\d+)\//.exec(log),
    );
    return { child, closed, log: () => log, get: (path) => rawRequest(Number(port), path) };
  }

  await t.test("holds compiled code, types, themes and the starter, and nothing else", () => {
    const paths = files.map(({ path }) => path);
    const expected =
      /^(LICENSE|README\.md|(lib\/)?package\.json|bin\/.+\.js|lib\/(bin|src|themes)\/.+\.(js|d\.ts|css)|lib\/starter\/.+)$/;
    assert.deepEqual(paths.filter((path) => !expected.test(path)).sort(), [
      "lib/src/build/emit/cards/font/Inter-SemiBold.ttf",
      "lib/src/build/emit/cards/font/OFL.txt",
    ]);
    assert.ok(!packing.exists("source/lib"), "packing left compiled code in the checkout");
  });

  await t.test("names every package that its code loads as a dependency", () => {
    const { dependencies } = JSON.parse(home.read("node_modules/postrider/package.json"));
    const loads =
      /(?:^import |^(?:import|export) [^"\n]* from |\bimport\(|\bonDemand\()"((?:@[\w-]+\/)?\w[\w.-]*)[/"]/gm;
    const names = files
      .filter(({ path }) => /\.(js|d\.ts)$/.test(path))
      .flatMap(({ path }) => [...home.read(`node_modules/postrider/${path}`).matchAll(loads)])
      .map(([, name]) => name);
    assert.ok(names.includes("hono"));
    assert.deepEqual(
      [...new Set(names)].filter((name) => name !== "postrider" && !dependencies[name]),
      [],
    );
  });

  await t.test("makes a blog that installs the same Postrider, with the first one gone", async () => {
    for (const name of ["node_modules/postrider", "package.json", "package-lock.json", filename])
      home.remove(name);
    // Spares installing the other packages again.
    home.rename("node_modules", "blog/node_modules");
    await succeed(blog, ["npm", "install", "--ignore-scripts"]);
    const { dependencies } = JSON.parse(readFileSync(join(blog, "package.json"), "utf8"));
    assert.deepEqual(dependencies, { postrider: `file:vendor/${filename}` });
  });

  await t.test("builds, with code, math, a diagram, cards and search", async () => {
    home.write("blog/content/posts/rich.md", RICH_POST);
    await succeed(blog, ["npx", "--no", "postrider", "build", "--strict"]);
    const page = home.read("blog/dist/posts/rich/index.html");
    for (const part of [/<math/, /🎉/, /<svg/, /<span[^>]*>fn/, /og:image/]) assert.match(page, part);
    assert.ok(Object.keys(home.tree("blog/dist")).some((name) => name.endsWith("pagefind.js")));
  });

  await t.test("serves and rebuilds, and stops cleanly on SIGTERM", async (t) => {
    const server = await start(t, "serve", "--watch");
    assert.match(
      (await server.get("/.well-known/webfinger?resource=acct:blog@localhost:3000")).body,
      /ap\/actor/,
    );
    home.write("blog/content/more.md", "# More\n");
    await waitFor("the new page", async () => (await server.get("/more/")).status === 200);
    server.child.kill("SIGTERM");
    assert.deepEqual(await server.closed, [0, null]);
    assert.equal(server.log().split("is too old").length - 1, OLD_NODE ? 1 : 0);
  });

  await t.test("previews", async (t) => {
    const server = await start(t, "dev");
    assert.match((await server.get("/posts/rich/")).body, /<math/);
  });

  await t.test("imports", async () => {
    home.write("feed.xml", FEED);
    await succeed(home.root, [process.execPath, bin, "import", "feed", "feed.xml", "--root", "moved"]);
    assert.match(Object.values(home.tree("moved/content")).join(), /Some words/);
  });

  await t.test("exports what the source does, to any program", async () => {
    for (const [name, file] of Object.entries({ postrider: "index", "postrider/theme": "theme" })) {
      const script = `import("${name}").then((all) => console.log(Object.keys(all).filter((key) => all[key]).join()))`;
      const exported = await succeed(blog, [process.execPath, "-e", script]);
      assert.equal(exported.trim(), Object.keys(await import(`../../src/${file}.ts`)).join());
    }
  });

  await t.test("gives types to a config and a theme", async () => {
    home.write("blog/good.ts", themeWith("title"));
    home.write("blog/bad.ts", themeWith("tilte"));
    home.write(
      "blog/bad-config.ts",
      'import { defineConfig } from "postrider";\ndefineConfig({ title: 1 });\n',
    );
    const tsc = [process.execPath, join(CHECKOUT, "node_modules/typescript/bin/tsc"), "--noEmit", "--strict"];
    const checked = ["postrider.config.ts", "good.ts", "bad.ts", "bad-config.ts"];
    const { stdout } = await run(blog, [...tsc, "--module", "nodenext", ...checked]);
    assert.deepEqual(stdout.match(/^\S+(?=\(\d)/gm), ["bad-config.ts", "bad.ts"], stdout);
    assert.match(stdout, /'tilte' does not exist/);
  });

  await t.test("says once which Node it uses, also where npx has chosen it", NEEDS_OLD_NODE, async () => {
    const help = ["npx", "--no", "--", "postrider", "--help"];
    const { stderr } = await run(blog, help);
    assert.match(stderr, NOTICE);
    assert.equal(stderr.replace(NOTICE, ""), "");
    assert.equal((await run(blog, help, { POSTRIDER_NODE_FALLBACK: "off" })).code, 1);
  });
});
