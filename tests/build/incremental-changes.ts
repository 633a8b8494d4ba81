// A small blog, and the things that can happen to it between two builds.
import { appendFileSync, cpSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { makeBlog } from "../support/blog.ts";
import { picture } from "../support/pictures.ts";

const CONFIG = "postrider.config.mjs";
const HUB = "content/posts/hub/index.md";

const postText = (number) => `---
title: Post ${number}
date: 2024-01-${10 + (number % 18)}
tags: [tag${number % 3}]
---
Prose 100, with a way back to [[hub]].

## Heading

\`\`\`json
{ "code": 100 }
\`\`\`
`;

const hubText = (names) => `---
title: Hub
date: 2024-02-01
---
${names.map((name) => `[[${name}]], [[${name}#Heading]] and [this](../${name}.md).`).join("\n")}

![A picture](picture.png) ![Another](/late.png) [[latecomer]]

\`\`\`json file=/examples/included.json
\`\`\`

\`\`\`tea
brew word100
\`\`\`
`;

/** It tells of each document that it sees, so that a test can count renderings. */
const PLUGIN = `import { existsSync, openSync, readdirSync, readFileSync } from "node:fs";
import { env } from "node:process";
export default () => (tree) => {
  console.error("plugin ran");
  const data = readFileSync(openSync(new URL("data.txt", import.meta.url)), "utf8");
  const listed = readdirSync(new URL("examples", import.meta.url), { recursive: true });
  const value = ["plugin 100", data, listed, env.BLOG_FLAVOUR, existsSync(new URL("flag", import.meta.url))].join();
  tree.children.push({ type: "paragraph", children: [{ type: "text", value }] });
};`;

const grammar = (word) => ({
  name: "tea",
  scopeName: "source.tea",
  patterns: [{ match: word, name: "keyword" }],
});
const codeTheme = {
  name: "own",
  type: "light",
  tokenColors: [{ scope: "keyword", settings: { foreground: "#100100" } }],
};

/** `code` is more of the config's text, which may use `plugin` and `word`. */
export async function makeSubject(t, settings, code = "") {
  const posts = [0, 1, 2, 3, 4].map((number) => `post${number}`);
  const all = {
    title: "Title 100",
    url: "https://blog.example",
    postsPerPage: 3,
    code: { grammars: ["tea.json"], themes: { light: "colours.json" } },
    ...settings,
  };
  const imports = code && 'import plugin from "./plugin.mjs";\nimport { word } from "./imported.mjs";\n';
  const blog = makeBlog(t, {
    [CONFIG]: `${imports}export default { ...${JSON.stringify(all)}, ${code} };`,
    ...Object.fromEntries(posts.map((name, number) => [`content/posts/${name}.md`, postText(number)])),
    [HUB]: hubText(posts),
    "content/posts/hub/picture.png": await picture(40, 30).png().toBuffer(),
    "examples/included.json": '{ "included": 100 }\n',
    "examples/deep/first.txt": "",
    "public/plain.txt": "plain 100",
    "tea.json": JSON.stringify(grammar("brew")),
    "colours.json": JSON.stringify(codeTheme),
    "plugin.mjs": PLUGIN,
    "imported.mjs": 'export const word = "imported 100";',
    "data.txt": "data 100",
    "themes/mine/index.ts":
      'import { footer } from "./footer.ts";\nexport default { styles: ["own.css"], templates: { footer } };',
    "themes/mine/footer.ts":
      'import { html } from "postrider/theme";\nexport const footer = () => html`<footer>footer 100</footer>`;',
    "themes/mine/own.css": "body { order: 100 }",
  });
  return { blog, posts, env: { SOURCE_DATE_EPOCH: "1750000000", BLOG_FLAVOUR: "first" } };
}

const fileOf = (name) => `content/posts/${name}.md`;
const pick = (items, n) => items[n % items.length];
const take = (posts, n) => posts.splice(n % posts.length, 1)[0];
const replace = (blog, file, from, to) => blog.write(file, blog.read(file).replace(from, to));

/** Counts up the number after `label`, which keeps the file's size. */
const bump = (blog, file, label) =>
  replace(blog, file, new RegExp(`(?<=${label})\\d+`), (old) => Number(old) + 1);

const inPost =
  (from, to) =>
  ({ blog, posts }, n) =>
    replace(blog, fileOf(pick(posts, n)), from, `${to}${n}`);

// Each takes the subject and a random number. `posts` names those that are published.
export const CONTENT_CHANGES = {
  prose: inPost("Prose", "Prose, and more "),
  code: inPost('"code', '"code'),
  title: inPost("title: ", "title: New "),
  tags: inPost("[tag", "[new, tag"),
  slug: ({ blog, posts }, n) => replace(blog, fileOf(pick(posts, n)), "---\n", `---\nslug: moved${n}\n`),
  "an edit that keeps size and time"({ blog, posts }, n) {
    const file = fileOf(pick(posts, n));
    const { atimeMs, mtimeMs } = statSync(join(blog.root, file));
    bump(blog, file, '": ');
    utimesSync(join(blog.root, file), atimeMs / 1000, mtimeMs / 1000);
  },
  "a new post that a wiki link was waiting for"({ blog, posts }, n) {
    blog.write(fileOf("latecomer"), postText(n));
    posts.push("latecomer");
  },
  rename({ blog, posts }, n) {
    blog.rename(fileOf(take(posts, n)), fileOf(`deeper/renamed${n}`));
    posts.push(`deeper/renamed${n}`);
  },
  removal: ({ blog, posts }, n) => blog.remove(fileOf(take(posts, n))),
  draft: ({ blog, posts }, n) => replace(blog, fileOf(take(posts, n)), "---\n", "---\ndraft: true\n"),
  translation: ({ blog, posts }, n) => blog.write(fileOf(`${pick(posts, n)}.fr`), postText(n)),
  "included file": ({ blog }) => bump(blog, "examples/included.json", ": "),
  image: async ({ blog }, n) =>
    blog.write(
      "content/posts/hub/picture.png",
      await picture(50 + (n % 50), 30, "red")
        .png()
        .toBuffer(),
    ),
  "an image that was missing": async ({ blog }) =>
    blog.write("public/late.png", await picture(20, 20).png().toBuffer()),
  "public file": ({ blog }) => bump(blog, "public/plain.txt", "plain "),
  snapshot({ blog }, n) {
    const conversation = { likes: n + 1, boosts: 0, quotes: 0, replies: [] };
    const hub = {
      key: "posts/hub/index.md",
      firstKey: "posts/old.md",
      objectPath: "/ap/posts/old",
      paths: [`/old${n}/`],
      conversation,
    };
    blog.write("data/snapshot.json", JSON.stringify({ version: 1, posts: [hub] }));
  },
};

export const SETTING_CHANGES = {
  "site title": ({ blog }) => bump(blog, CONFIG, "Title "),
  "site address": ({ blog }, n) => replace(blog, CONFIG, "blog.example", `blog.example/under${n}`),
  grammar: ({ blog }) => blog.write("tea.json", JSON.stringify(grammar("word"))),
  "code theme": ({ blog }) => bump(blog, "colours.json", "#"),
  "build time": ({ env }, n) => Object.assign(env, { SOURCE_DATE_EPOCH: String(1760000000 + n) }),
};

export const PLUGIN_CHANGES = {
  plugin: ({ blog }) => bump(blog, "plugin.mjs", "plugin "),
  "a file that the config imports": ({ blog }) => bump(blog, "imported.mjs", "imported "),
  "a file that a plugin reads": ({ blog }) => bump(blog, "data.txt", "data "),
  "a folder that a plugin lists": ({ blog }) => blog.write("examples/deep/second.txt", ""),
  "a file that a plugin looks for": ({ blog }) => blog.write("flag", ""),
  "a variable that a plugin reads": ({ env }, n) => Object.assign(env, { BLOG_FLAVOUR: `flavour ${n}` }),
};

export const THEME_CHANGES = {
  template: ({ blog }) => bump(blog, "themes/mine/footer.ts", "footer "),
  "style sheet": ({ blog }) => bump(blog, "themes/mine/own.css", "order: "),
};

const filesIn = (blog, folder) =>
  Object.keys(blog.tree(folder))
    .sort()
    .map((name) => join(blog.root, folder, name));

function flipByte(file, n) {
  const bytes = readFileSync(file);
  bytes[n % bytes.length] ^= 1;
  writeFileSync(file, bytes);
}

/** These leave the sources alone, and so must leave the site as it was. */
export const MISHAPS = {
  nothing() {},
  "damaged cache"({ blog }, n) {
    for (const [index, file] of filesIn(blog, ".cache").entries()) {
      if ((index + n) % 3 === 0) writeFileSync(file, "");
      else if ((index + n) % 3 === 1) flipByte(file, n);
    }
  },
  "deleted cache": ({ blog }) => blog.remove(".cache"),
  "a changed byte in the output": ({ blog }, n) => flipByte(pick(filesIn(blog, "dist"), n), n),
  "files added to the output, and taken"({ blog }, n) {
    rmSync(pick(filesIn(blog, "dist"), n));
    appendFileSync(join(blog.root, "dist/index.html"), "more");
    blog.write("dist/stray/file.txt", "stray");
  },
  "deleted output": ({ blog }) => blog.remove("dist"),
};

/** The same sources in another folder, with new times and inodes. */
export function copyOf(t, blog, leftOut) {
  const copy = makeBlog(t);
  const filter = (path) => !leftOut.some((name) => path === join(blog.root, name));
  cpSync(blog.root, copy.root, { recursive: true, filter });
  return copy;
}
