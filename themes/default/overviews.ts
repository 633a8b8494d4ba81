import { html, type Template } from "postrider/theme";

export const tags: Template<"tags"> = ({ tags }, { word }) => html`<h1>${word("tags")}</h1>
<ul class="terms">${tags.map(({ url, name, count }) => html`<li><a href="${url}"><bdi>${name}</bdi> <small>${count}</small></a></li>`)}</ul>`;

export const archive: Template<"archive"> = ({ posts }, { formatDate, word }) => {
  const years = Map.groupBy(posts, ({ date }) => date?.slice(0, 4) ?? word("undated"));
  return html`<h1>${word("archive")}</h1>
${[...years].map(
  ([year, ofYear]) => html`<h2>${year}</h2>
<ul class="archive">${ofYear.map(
    ({ date, url, title, language }) =>
      html`<li>${date && html`<time datetime="${date}">${formatDate(date, { month: "short", day: "numeric" })}</time>`} <a href="${url}" lang="${language}" dir="auto">${title}</a></li>\n`,
  )}</ul>`,
)}`;
};

export const search: Template<"search"> = ({ form }, { word }) => html`<h1>${word("search")}</h1>
${form}`;

export const notFound: Template<"notFound"> = (_, { url, word }) => html`<h1>${word("notFound")}</h1>
<p>${word("notFoundText")}</p>
<p><a href="${url("/archive/")}">${word("archive")}</a></p>`;
