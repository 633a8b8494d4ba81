import assert from "node:assert/strict";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { makeBlog } from "../support/blog.ts";
import { copyCheckout, INSTALLS, makeProject, succeed } from "./support.ts";

test("from a git URL, it builds a new blog that is pinned to that commit", INSTALLS, async (t) => {
  const repository = makeBlog(t).root;
  await copyCheckout(repository);
  const git = (...args) => succeed(repository, ["git", "-c", "user.name=test", "-c", "user.email=", ...args]);
  await git("init", "--quiet");
  await git("add", ".");
  await git("commit", "--quiet", "--no-gpg-sign", "--message", "Postrider");
  const url = `git+${pathToFileURL(repository)}`;

  const home = makeProject(t);
  await succeed(home.root, ["npm", "install", url]);
  await succeed(home.root, ["npx", "--no", "postrider", "init", "blog"]);
  await succeed(home.root, ["npx", "--no", "postrider", "build", "--root", "blog"]);

  assert.match(home.read("blog/dist/index.html"), /Hello, world/);
  assert.ok(!home.exists("node_modules/postrider/src"));
  assert.deepEqual(JSON.parse(home.read("blog/package.json")).dependencies, {
    postrider: `${url}#${(await git("rev-parse", "HEAD")).trim()}`,
  });
});
