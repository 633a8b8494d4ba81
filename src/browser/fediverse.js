// Brings a page's replies up to date, and takes a reader to their own server to follow or reply.

const REMEMBERED = "postrider-server";
const SUBSCRIBE = "http://ostatus.org/schema/1.0/subscribe";

/** @param {URL | string} address @returns {Promise<Element | null>} */
async function fetchThread(address) {
  const response = await fetch(address, { credentials: "omit" });
  const holder = document.createElement("template");
  if (response.status === 200) holder.innerHTML = await response.text();
  return holder.content.querySelector(".thread");
}

/** @param {HTMLElement} section @returns {Promise<void>} */
async function refreshThread(section) {
  const address = new URL(section.dataset.thread ?? "");
  const [built, current] = [section.querySelector(".thread"), await fetchThread(address)];
  if (!current) return;
  if (current.getAttribute("data-version") !== built?.getAttribute("data-version"))
    built?.replaceWith(current);
  // The server may have pages that the last build lacks.
  section.addEventListener("click", async (event) => {
    const link = event.target;
    if (!(link instanceof HTMLAnchorElement && link.dataset.page)) return;
    event.preventDefault();
    address.searchParams.set("page", link.dataset.page);
    const more = await fetchThread(address).catch(() => null);
    if (!more) return location.assign(link.href);
    const first = more.querySelector("a");
    link.parentElement?.replaceWith(...more.querySelectorAll(":scope > :is(.replies, .thread-more)"));
    first?.focus({ preventScroll: true });
  });
}

/**
 * The address at which a reader's server offers to act on `uri`. Mastodon's is the guess when it does not say.
 * @param {{ user: string | undefined, host: string }} reader @param {string} action @param {string} uri
 * @returns {Promise<string>}
 */
async function destination({ user, host }, action, uri) {
  let template = `https://${host}/authorize_interaction?uri={uri}`;
  try {
    const resource = encodeURIComponent(user ? `acct:${user}@${host}` : `https://${host}`);
    const response = await fetch(`https://${host}/.well-known/webfinger?resource=${resource}`, {
      signal: AbortSignal.timeout(4000),
    });
    /** @type {{ links: { rel: string, template?: string }[] }} */
    const { links } = await response.json();
    const offered = [`https://w3id.org/fep/3b86/${action === "follow" ? "Follow" : "Object"}`, SUBSCRIBE]
      .map((rel) => links.find((link) => link.rel === rel)?.template)
      .find((address) => address?.startsWith("https://"));
    template = offered ?? template;
  } catch {
    // The guess stands.
  }
  return template.replace(/\{(uri|object)\}/g, encodeURIComponent(uri)).replace(/\{[\w-]+\}/g, "");
}

/**
 * Takes `host`, `@name@host` or a profile's address.
 * @param {string} typed @returns {{ user: string | undefined, host: string } | undefined}
 */
function parseReader(typed) {
  const [, user, host, named] =
    /^(?:https?:\/\/)?@?(?:([^@\s/]+)@)?([^@\s/?#\\]+\.[^@\s/?#\\]+)(?:\/@([^@/]+)|\/|$)/i.exec(
      typed.trim(),
    ) ?? [];
  return host && URL.canParse(`https://${host}`) ? { user: user ?? named, host } : undefined;
}

/** Storage throws where the reader has turned it off. @param {() => unknown} use @returns {void} */
function withStorage(use) {
  try {
    use();
  } catch {
    // They type it again next time.
  }
}

for (const form of document.forms) {
  const { interact, uri = "", invalid = "" } = form.dataset;
  const input = form.querySelector("input");
  if (!interact || !input) continue;
  form.hidden = false;
  withStorage(() => {
    input.value = localStorage.getItem(REMEMBERED) ?? "";
  });
  input.addEventListener("input", () => input.setCustomValidity(""));
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const reader = parseReader(input.value);
    input.setCustomValidity(reader ? "" : invalid);
    if (!input.reportValidity() || !reader) return;
    withStorage(() => localStorage.setItem(REMEMBERED, input.value));
    location.assign(await destination(reader, interact, uri));
  });
}

for (const button of document.querySelectorAll("button")) {
  const { copyText, copied = "" } = button.dataset;
  if (!copyText || !navigator.clipboard) continue;
  button.hidden = false;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(copyText);
    button.textContent = copied;
  });
}

const section = document.querySelector("[data-thread]");
// If the server is away, the replies of the last build stay.
if (section instanceof HTMLElement) refreshThread(section).catch(() => {});
