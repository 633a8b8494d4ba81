// Added to every page by `postrider dev`: reloads it after each build, at the same place.
import { createPanel } from "./dev-panel.js";

const SCROLL = `postrider-scroll ${location.pathname}`;
const DISMISSED = "postrider-dismissed";

const script = document.querySelector('script[src="/_postrider/dev.js"]');
const pageVersion = script?.getAttribute("data-version");

/** @type {{ version: string, diagnostics: import("./dev-panel.js").Problem[] } | undefined} */
let build;
/** @type {EventSource | undefined} */
let events;

/** Without line numbers, which move as the author types. @returns {string} */
function currentErrors() {
  const errors = build?.diagnostics.filter(({ severity }) => severity === "error") ?? [];
  return errors.map(({ file, cause }) => `${file} ${cause}`).join("\n");
}

const panel = createPanel(script?.getAttribute("data-post") ?? undefined, () => {
  sessionStorage.setItem(DISMISSED, currentErrors());
  update();
});

/** An error may have taken this very page away, so the last good one stays under the list. @returns {void} */
function update() {
  if (!build) return;
  const errors = currentErrors();
  if (!errors) sessionStorage.removeItem(DISMISSED);
  const interrupts = errors !== "" && errors !== sessionStorage.getItem(DISMISSED);
  if (interrupts || build.version === pageVersion) return panel.list(build.diagnostics, interrupts);
  sessionStorage.setItem(SCROLL, String(scrollY));
  location.reload();
}

/** Only while the tab shows: a browser allows six connections to one host. @returns {void} */
function connect() {
  events?.close();
  if (document.hidden) return;
  events = new EventSource("/_postrider/events");
  events.addEventListener("message", ({ data }) => {
    build = JSON.parse(data);
    update();
  });
}

const top = sessionStorage.getItem(SCROLL);
sessionStorage.removeItem(SCROLL);
if (top !== null) {
  const restore = () => scrollTo({ top: Number(top), behavior: "instant" });
  restore();
  // Again, since images may have moved the text.
  addEventListener("load", restore);
}
document.addEventListener("visibilitychange", connect);
connect();
