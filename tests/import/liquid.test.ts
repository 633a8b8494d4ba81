import assert from "node:assert/strict";
import { test } from "node:test";
import { read } from "../../src/import/jekyll/read.ts";
import { readSite } from "./liquid-site.ts";

const converted = async (t, body) => {
  const { documents, problems } = await readSite(t, read, {
    "_config.yml": "url: https://a.example\nbaseurl: /b\ntimezone: UTC\npermalink: /:title/",
    "_posts/2020-01-02-tea.md": `---\n---\n${body}`,
  });
  return { body: documents[0].body, problems };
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
  "a tag that never closes": ["a {{ b", "a {{ b"],
};

for (const [name, [written, expected]] of Object.entries(CASES)) {
  test(name, async (t) => assert.deepEqual(await converted(t, written), { body: expected, problems: "" }));
}

test("logic stays, and is reported with its line", async (t) => {
  const written = "{% include a.html %}\n{{ site.constructor }}\n{{ site.url | odd }}\n{% link gone.md %}";
  const { body, problems } = await converted(t, written);
  assert.equal(body, written);
  assert.deepEqual(problems.match(/(?<=tea.md:)\d/g), ["3", "4", "5", "6"]);
});

test("a gist becomes a link", async (t) => {
  const { body, problems } = await converted(t, "{% gist ada/12ab pot.rb %}");
  assert.equal(body, "[Gist: pot.rb](https://gist.github.com/ada/12ab#file-pot-rb)");
  assert.match(problems, /became a link/);
});
