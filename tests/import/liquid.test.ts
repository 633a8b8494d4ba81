import assert from "node:assert/strict";
import { test } from "node:test";
import { read } from "../../src/import/jekyll/read.ts";
import { makeBlog } from "../support/blog.ts";
import { moveIn } from "./hugo-zola-support.ts";
import { readSite } from "./liquid-site.ts";

const converted = async (t, body) => {
  const { documents, problems, components } = await readSite(t, read, {
    "_config.yml": "url: https://a.example\nbaseurl: /b\ntimezone: UTC\npermalink: /:title/",
    "_posts/2020-01-02-tea.md": `---\n{ cups: [blue, red] }\n---\n${body}`,
    "_includes/thanks.md": "Thanks, from {{ site.url }}.",
    "_includes/loop.md": "{% include loop.md %}",
    "_data/teas.yml": "- name: Oolong\n- name: Assam",
    "_posts/pour.txt": "pour",
    "img/cups/cup.png": "",
  });
  return { body: documents[0].body, problems: problems.replace(/^_data.*\n?/, ""), components };
};

const CASES = {
  "tags run in fences": ["```\n{{ site.baseurl }} {% raw %}{{ a }}{% endraw %}\n```", "```\n/b {{ a }}\n```"],
  "whitespace control": ["a \n {{- site.baseurl -}} \n c", "a/bc"],
  "the base is written once": ["[a]({{ site.baseurl }}{% post_url 2020-01-02-tea %})", "[a](/tea/)"],
  "a link outside the base": ["[a](/shop/) `[a](/b/c)`", "[a](https://a.example/shop/) `[a](/b/c)`"],
  "code in a list": [
    "1. Run\n   {% highlight sh %}\n   ls\n   {% endhighlight %}\n2. End",
    "1. Run\n\n   ```sh\n   ls\n   ```\n\n2. End",
  ],
  "a figure": [
    '{% figure src="{{ site.baseurl }}/a.png" alt="A" caption="The pot" %}',
    '![A](/a.png "The pot")',
  ],
  "a video": [
    '{% youtube "https://www.youtube.com/watch?v=abcdefghijk&t=5" %}',
    "![](https://youtu.be/abcdefghijk?t=5)",
  ],
  "a heading's id": ["## Tea\n{: #pot}\n\n`a{:js}`", "## Tea {#pot}\n\n`a{:js}`"],
  "a definition under its paragraph": ["See [a].\n[a]: /b/c", "See [a].\n\n[a]: /c"],
  "a footnote is no link": ["a[^1]\n\n[^1]: Word", "a[^1]\n\n[^1]: Word"],
  "a definition under a footnote": ["[^1]: See [a].\n[a]: /b/c", "[^1]: See [a].\n\n[a]: /c"],
  "markdown under HTML": [
    "<div>a</div>\n## Tea\n<hr>\n```\n<p>\nb\n```",
    "<div>a</div>\n\n## Tea\n<hr>\n\n```\n<p>\nb\n```",
  ],
  "a space in an address": ['![a](/b/my pot (1).png "A pot")', '![a](/my%20pot%20(1).png "A pot")'],
  "a picture's attributes": ['![a](/b/a.png){: width="50"}', '![a](/a.png){: width="50"}'],
  "a loop over front matter": [
    "{% for cup in page.cups %}{{ cup }}{% unless forloop.last %}, {% endunless %}{% endfor %}",
    "blue, red",
  ],
  "a loop over data": [
    '{% assign all = site.data.teas | sort: "name" %}{% for tea in all %}{{ tea.name }} {% endfor %}',
    "Assam Oolong ",
  ],
  "a condition": ['{% if page.cups contains "tan" or page.lid %}a{% else %}b{% endif %}', "b"],
  "escapes in a formula": ["\\\\(a\\_1\\\\) b\\_c", "\\\\(a_1\\\\) b\\_c"],
  "the page's date": ['{{ page.date | date: "%Y" }}', "2020"],
  "captured text": ["{% capture a %}*b*{% endcapture %}{{ a | markdownify }}", "*b*"],
  "an include's own words": ["{% include thanks.md %}", ":::thanks\nThanks, from https://a.example.\n:::"],
  "included code": ["```\n{% include_relative pour.txt %}\n```", "```\npour\n```"],
  "a figure around markdown": [
    '{% figure caption:"The *pot*" %}\n![a](/b/a.png)\n{% endfigure %}',
    "<figure>\n\n![a](/a.png)\n\n<figcaption>\n\nThe *pot*\n\n</figcaption>\n</figure>",
  ],
  "a tag that never closes": ["a {{ b", "a {{ b"],
};

for (const [name, [written, expected]] of Object.entries(CASES)) {
  test(name, async (t) => {
    const { body, problems } = await converted(t, written);
    assert.deepEqual({ body, problems }, { body: expected, problems: "" });
  });
}

const CALLS = {
  "an include": [
    '{% include photo.html file="cup.png" alt="A cup" %}',
    '::photo{file="/img/cups/cup.png" alt="A cup"}',
  ],
  "a pair of tags": [
    '{% quote "Ada", wide %}\nBe *calm*.\n{% endquote %}',
    ':::quote{arg1="Ada" arg2="wide"}\nBe *calm*.\n:::',
  ],
  "in a quote": ["> {% box %}\n> a\n> {% endbox %}", "> :::box\n> a\n> :::"],
  "in a sentence": ["Press {% key Esc %}.", 'Press :key{arg1="Esc"}.'],
  code: ["{% codeblock lang:c %}\n*a*\n{% endcodeblock %}", ':::codeblock{lang="c"}\n```c\n*a*\n```\n:::'],
};

for (const [name, [written, expected]] of Object.entries(CALLS)) {
  test(`a component is called for ${name}`, async (t) => {
    const { body, problems, components } = await converted(t, written);
    assert.equal(body, expected);
    assert.match(problems, new RegExp(`tea.md:4: .* the component "${components[0]}"`));
  });
}

test("what cannot be evaluated stays in a call, and is reported with its line", async (t) => {
  const written = "{% for a in site.posts %}{% endfor %}\n{{ site.url | odd }}\n{% link gone.md %}";
  const { body, problems } = await converted(t, written);
  assert.deepEqual(
    body.split("\n\n"),
    written.split("\n").map((tag) => `::liquid{template="${tag.replace("|", "&#124;")}"}`),
  );
  assert.deepEqual(problems.match(/(?<=tea.md:)\d/g), ["4", "5", "6"]);
});

test("an include ends if it includes itself, and reads nothing outside the site", async (t) => {
  assert.match((await converted(t, "{% include loop.md %}")).body, /^(:+loop\n){1,5}[:\n]*$/);
  const { root } = makeBlog(t, { "a.md": "SECRET" });
  assert.doesNotMatch((await converted(t, `{% include ${"../".repeat(20)}${root}/a.md %}`)).body, /SECRET/);
});

test("no Liquid shows on a page, nor what an unknown condition hid", async (t) => {
  const loop = "{% for post in site.posts %}\n- [{{ post.title }}]({{ post.url }})\n{% endfor %}";
  const site = makeBlog(t, {
    "_config.yml": "url: https://a.example",
    "index.html": `---\n---\n<p>${"Welcome in. ".repeat(20)}{{ site.posts.size }}</p>\n<ul>${loop}</ul><p>Farewell</p>`,
    "_posts/2020-01-02-tea.md": `---\n---\n${loop}\n\n{% if site.posts.size > 9 %}SECRET{% endif %}`,
  });
  const { dist } = await moveIn(t, "jekyll", site);
  assert.match(dist["index.html"], /Welcome in.*Farewell/s);
  assert.doesNotMatch(dist["index.html"] + dist["2020/01/02/tea.html"], /\{[{%]|:liquid/);
});

test("feed ids come from the feed's own template, which may be a layout", async (t) => {
  const id = "{% if post.uuid %}urn:uuid:{{ post.uuid }}{% else %}{{ site.url }}{{ post.id }}{% endif %}";
  const { documents } = await readSite(t, read, {
    "_config.yml": "url: https://a.example",
    "atom.xml": "---\nlayout: feed\n---\n",
    "_layouts/feed.html": `<feed><id>x</id>{% for post in site.posts %}<entry{% if post.lang %} a="b"{% endif %}><title></title><id>${id}</id></entry>{% endfor %}</feed>`,
    "_posts/2020-01-02-a.md": "---\nuuid: 12-ab\n---\nA",
    "_posts/2020-01-03-b.md": "---\n---\nB",
  });
  assert.deepEqual(
    documents.map(({ front }) => front.feedId),
    ["urn:uuid:12-ab", "https://a.example/2020/01/03/b"],
  );
});

test("a gist becomes a link", async (t) => {
  const { body, problems } = await converted(t, "{% gist ada/12ab pot.rb %}");
  assert.equal(body, "[Gist: pot.rb](https://gist.github.com/ada/12ab#file-pot-rb)");
  assert.match(problems, /became a link/);
});
