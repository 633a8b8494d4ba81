/**
 * @typedef {{ url: string, excerpt: string, meta: { title?: string } }} Page
 * @typedef {{ id: string, score: number, data(): Promise<Page> }} Match
 * @typedef {Match & { language: string }} Result
 * @typedef {{ folder: string, tag: string, pages: number }} Shard
 * @typedef {{ language: string, shards: Shard[], search(query: string): Promise<{ results: Match[] }> }} Index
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
  /** @type {{ language: string, shards: Shard[] }[]} */
  const languages = await (await fetch(`${base}languages.json`, { cache: "no-cache" })).json();
  const loading = languages.map(async ({ language, shards }) => {
    const [first, ...others] = shards.map(({ folder }) => base + folder);
    // One copy of the module holds one language's stemmer.
    const { createInstance } = await import(`${first}pagefind.js`);
    const instance = createInstance({ basePath: first, baseUrl: root });
    await instance.init();
    // Merging waits for ever for a first shard that fails to load, where `preload` throws.
    await Promise.all([
      instance.preload(""),
      ...others.map((path) => instance.mergeIndex(path, { baseUrl: root })),
    ]);
    return { language, shards, search: instance.search };
  });
  return Promise.all(loading);
}

/**
 * What BM25 multiplies a word's score by.
 * @param {number} matches
 * @param {number} pages
 * @returns {number}
 */
const rarity = (matches, pages) => Math.log(1 + (Math.max(pages - matches, 0) + 0.5) / (matches + 0.5));

/**
 * Each shard scores by how rare the query is among its own pages. This puts the whole blog in their place.
 * @param {Match[]} matches
 * @param {Shard[]} shards
 * @returns {Match[]}
 */
function onOneScale(matches, shards) {
  const total = shards.reduce((sum, { pages }) => sum + pages, 0);
  /** @type {Map<string, number>} */
  const counts = new Map();
  const tagOf = (/** @type {Match} */ { id }) => id.slice(0, id.lastIndexOf("_"));
  for (const tag of matches.map(tagOf)) counts.set(tag, (counts.get(tag) ?? 0) + 1);
  const rarities = new Map(shards.map(({ tag, pages }) => [tag, rarity(counts.get(tag) ?? 0, pages)]));
  const overall = rarity(matches.length, total);
  return matches.map((match) => ({
    ...match,
    score: (match.score * overall) / (rarities.get(tagOf(match)) ?? overall),
  }));
}

/**
 * @param {string} query
 * @returns {Promise<Result[]>}
 */
async function find(query) {
  indexes ??= loadIndexes();
  const answers = (await indexes).map(async ({ language, shards, search }) =>
    onOneScale((await search(query)).results, shards).map((match) => ({ ...match, language })),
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
