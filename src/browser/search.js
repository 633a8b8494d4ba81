/**
 * @typedef {{ url: string, excerpt: string, meta: { title?: string } }} Page
 * @typedef {{ score: number, data(): Promise<Page> }} Match
 * @typedef {Match & { language: string }} Result
 * @typedef {{ language: string, search(query: string): Promise<{ results: Match[] }> }} Index
 */

const RESULTS_AT_ONCE = 10;
const TYPING_PAUSE = 150;

const box = /** @type {HTMLElement} */ (document.querySelector("search.search"));
const form = /** @type {HTMLFormElement} */ (box.querySelector("form"));
const input = /** @type {HTMLInputElement} */ (box.querySelector("input"));
const statusLine = /** @type {HTMLElement} */ (box.querySelector(".search-status"));
const list = /** @type {HTMLElement} */ (box.querySelector(".search-results"));
const more = /** @type {HTMLElement} */ (box.querySelector(".search-more"));
const { root = "/", found = "", nothing = "", unavailable = "" } = box.dataset;

/** @type {Promise<Index[]> | undefined} */
let indexes;
/** @type {Result[]} */
let results = [];
/** Counts requests, so that a slow answer never replaces a newer one. */
let latest = 0;
let timer = 0;

/** @returns {Promise<Index[]>} */
async function loadIndexes() {
  const base = `${root}pagefind/`;
  /** @type {{ language: string, folder: string }[]} */
  const languages = await (await fetch(`${base}languages.json`, { cache: "no-cache" })).json();
  const loading = languages.map(async ({ language, folder }) => {
    // One copy of the module holds one language's stemmer.
    const { createInstance } = await import(`${base}${folder}pagefind.js`);
    const instance = createInstance({ basePath: base + folder, baseUrl: root });
    await instance.init();
    return { language, search: instance.search };
  });
  return Promise.all(loading);
}

/**
 * @param {string} query
 * @returns {Promise<Result[]>}
 */
async function find(query) {
  indexes ??= loadIndexes();
  const answers = (await indexes).map(async ({ language, search }) =>
    (await search(query)).results.map((match) => ({ ...match, language })),
  );
  return (await Promise.all(answers)).flat().sort((a, b) => b.score - a.score);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

/**
 * @param {Result} result
 * @returns {Promise<HTMLElement>}
 */
async function itemOf(result) {
  const { url, excerpt, meta } = await result.data();
  const link = element("a", meta.title ?? url);
  link.href = url;
  // Pagefind escapes only angle brackets, so its excerpt is not parsed as HTML.
  const parts = excerpt.split(/<\/?mark>/).map((part, index) => {
    const text = part.replaceAll("&lt;", "<").replaceAll("&gt;", ">");
    return index % 2 ? element("mark", text) : text;
  });
  return Object.assign(element("li", link, element("p", ...parts)), { lang: result.language, dir: "auto" });
}

/** @returns {void} */
function fail() {
  indexes = undefined;
  list.replaceChildren();
  more.hidden = true;
  statusLine.textContent = unavailable;
}

/** @returns {Promise<void>} */
async function showResults() {
  clearTimeout(timer);
  const request = ++latest;
  const query = input.value.trim().slice(0, input.maxLength);
  history.replaceState(null, "", query ? `?${new URLSearchParams({ q: query })}` : location.pathname);
  const matches = query ? await find(query) : [];
  const items = await Promise.all(matches.slice(0, RESULTS_AT_ONCE).map(itemOf));
  if (request !== latest) return;
  results = matches;
  list.replaceChildren(...items);
  more.hidden = items.length === results.length;
  const count = results.length > 0 ? found.replace("{count}", String(results.length)) : nothing;
  statusLine.textContent = query && count;
}

/** @returns {Promise<void>} */
async function showMore() {
  const [before, start] = [results, list.children.length];
  const items = await Promise.all(results.slice(start, start + RESULTS_AT_ONCE).map(itemOf));
  if (results !== before || list.children.length !== start) return;
  list.append(...items);
  items[0]?.querySelector("a")?.focus();
  more.hidden = list.children.length === results.length;
}

const search = () => showResults().catch(fail);

input.addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(search, TYPING_PAUSE);
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  search();
});
more.addEventListener("click", () => showMore().catch(fail));

input.value = new URLSearchParams(location.search).get("q") ?? input.value;
if (input.value) search();
else input.focus({ preventScroll: true });
