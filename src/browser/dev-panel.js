// The preview's buttons, list of problems and Mastodon panel. A shadow root keeps them apart from the theme.

/** @typedef {{ severity: string, file: string, line: number, column: number, cause: string, fix: string }} Problem */

const MAX_LISTED = 200;
const MASTODON_OPEN = "postrider-mastodon";

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/** @param {Problem} problem @returns {HTMLElement} */
function listItem({ severity, file, line, column, cause, fix }) {
  const place = make("code", {}, `${file}:${line}:${column}`);
  return make("li", { className: severity }, place, make("strong", {}, cause), make("p", {}, `Fix: ${fix}`));
}

/** Stays open across reloads, so that the author can watch it while writing.
 * @param {ShadowRoot} root @param {string} post @returns {HTMLElement} */
function mastodonButton(root, post) {
  const src = `/_postrider/mastodon?${new URLSearchParams({ post })}`;
  const frame = make("iframe", { title: "This post in Mastodon", src });
  const button = make("button", { onclick: () => show(!frame.isConnected) }, "Mastodon");
  /** @param {boolean} open @returns {void} */
  function show(open) {
    button.ariaExpanded = String(open);
    sessionStorage.setItem(MASTODON_OPEN, String(open));
    if (open) root.append(frame);
    else frame.remove();
  }
  show(sessionStorage.getItem(MASTODON_OPEN) === "true");
  return button;
}

/**
 * @param {string | undefined} post The page's file, if it is a post.
 * @param {() => void} onDismiss Called when the author closes the list of problems.
 * @returns {{ list(problems: Problem[], open: boolean): void }}
 */
export function createPanel(post, onDismiss) {
  const host = document.createElement("postrider-dev");
  const root = host.attachShadow({ mode: "open" });
  const [heading, list] = [make("h2", {}), make("ul", {})];
  /** @returns {void} */
  function dismiss() {
    dialog.close();
    onDismiss();
  }
  const header = make("header", {}, heading, make("button", { onclick: dismiss }, "Close"));
  const dialog = make("dialog", { ariaLabel: "Problems", oncancel: dismiss }, header, list);
  const badge = make("button", { hidden: true, onclick: () => dialog.showModal() });
  const bar = make("div", { className: "bar", hidden: true }, badge);
  if (post) bar.append(mastodonButton(root, post));
  root.append(make("link", { rel: "stylesheet", href: "/_postrider/dev.css" }), bar, dialog);
  document.documentElement.append(host);

  return {
    list(problems, open) {
      const errors = problems.filter(({ severity }) => severity === "error");
      const shown = errors.length > 0 ? errors : problems;
      const severity = errors.length > 0 ? "error" : "warning";
      heading.textContent = `${shown.length} ${severity}${shown.length === 1 ? "" : "s"}`;
      Object.assign(badge, {
        textContent: heading.textContent,
        className: severity,
        hidden: shown.length === 0,
      });
      list.replaceChildren(...shown.slice(0, MAX_LISTED).map(listItem));
      if (shown.length > MAX_LISTED) list.append(make("li", {}, "The terminal lists the rest."));
      if (open && !dialog.open) dialog.showModal();
      else if (shown.length === 0) dialog.close();
    },
  };
}
