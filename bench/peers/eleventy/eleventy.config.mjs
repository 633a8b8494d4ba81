import { readdirSync, readFileSync } from "node:fs";
import { bundledLanguages, createHighlighter } from "shiki";

/** markdown-it cannot wait for a grammar, so those that the posts name are loaded first. */
function languagesInUse() {
  const names = readdirSync("content", { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .flatMap((name) => readFileSync(`content/${name}`, "utf8").match(/(?<=```)\w+/g) ?? []);
  return [...new Set(names)].filter((name) => name in bundledLanguages);
}

export default async function (eleventy) {
  const [langs, theme] = [languagesInUse(), "github-light"];
  const shiki = await createHighlighter({ langs, themes: [theme] });
  const highlight = (code, lang) => (langs.includes(lang) ? shiki.codeToHtml(code, { lang, theme }) : "");
  eleventy.amendLibrary("md", (markdown) => markdown.set({ highlight }));
  eleventy.addGlobalData("layout", "post.njk");
  eleventy.addGlobalData("permalink", () => (data) => data.url);
  return {
    markdownTemplateEngine: false,
    dir: { input: "content", includes: "../_includes", output: "dist" },
  };
}
