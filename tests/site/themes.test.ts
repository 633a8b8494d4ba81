import assert from "node:assert/strict";
import { test } from "node:test";
import { built, config, post } from "../support/build.ts";

const stylesheetOf = (blog) =>
  blog.read(`dist${/rel="stylesheet" href="([^"]+)/.exec(blog.read("dist/index.html"))[1]}`);

test("one template and a few variables are replaced, and the rest stays", async (t) => {
  const blog = await built(t, {
    "postrider.config.ts": `import { html } from "postrider/theme";
      export default { search: false, socialCards: false, words: { en: { archive: "Everything" } }, theme: {
        variables: { "--accent": "teal" },
        styles: ["extra.css"],
        templates: { byline: ({ post }, _, inherited) => html\`\${inherited()}<i>\${post.extra.mood}</i>\` },
      } };`,
    "themes/extra.css":
      '\ufeff@font-face { src: url(fonts/a.woff2?v=1) }\r\nb { background: url("data:,x") }',
    "themes/fonts/a.woff2": "font",
    "content/posts/a.md": post({ mood: "<calm>" }),
  });
  for (const page of ["index.html", "posts/a/index.html"]) {
    assert.match(blog.read(`dist/${page}`), />Everything<[\s\S]*January 1, 2024.*<i>&lt;calm&gt;<\/i>/);
  }
  const css = stylesheetOf(blog);
  assert.match(css, /--accent: light-dark[\s\S]*url\("data:,x"\)[\s\S]*--accent: teal/);
  assert.equal(blog.read(`dist/assets/${/url\("(a\.\w+\.woff2)\?v=1"\)/.exec(css)[1]}`), "font");
});

test("a theme in the blog's themes folder can extend the plain one", async (t) => {
  const blog = await built(t, {
    "postrider.config.mjs": config({ theme: "mine" }),
    "themes/mine/index.ts": `import { html, type Theme } from "postrider/theme";
      export default { extends: "plain", templates: { footer: (_, { asset }) => html\`<img src="\${asset("logo.svg")}">\` } } satisfies Theme;`,
    "themes/mine/logo.svg": "<svg/>",
    "content/posts/a.md": post({}),
  });
  const page = blog.read("dist/posts/a/index.html");
  assert.equal(blog.read(`dist${/<img src="([^"]+)/.exec(page)[1]}`), "<svg/>");
  assert.match(page, /activity\+json/);
  assert.doesNotMatch(stylesheetOf(blog), /site-header/);
});

test("mistakes in a theme are named, with their line", async (t) => {
  const blog = await built(t, { "content/posts/a.md": post({}) });
  const cases = [
    ['"nope"', /config.mjs:2:1: error: there is no theme "nope"/],
    ["{ templates: { fotter: () => '' } }", /"fotter" is not a template\n {2}fix: did you mean "footer"/],
    ["{ extends: false }", /lacks the templates layout, header/],
    ['{ styles: ["gone.css"] }', /needs themes\/gone.css, which does not exist/],
    [
      "{ templates: {\npost: ({ post }) => post.nothing.here } }",
      /config.mjs:3:\d+: error: the theme failed on \/posts\/a\//,
    ],
  ];
  for (const [theme, message] of cases) {
    blog.write("postrider.config.mjs", `export default { socialCards: false,\ntheme: ${theme} };`);
    const { code, stderr } = await blog.run(["build"]);
    assert.equal(code, 1);
    assert.match(stderr, message);
  }
});
