const SHOWN_MS = 2000;

/**
 * The code as one would run it. Line numbers and diff signs are not text, so they stay out by themselves.
 * @param {Element} block
 * @returns {string}
 */
function codeOf(block) {
  const copy = /** @type {Element} */ (block.cloneNode(true));
  for (const part of copy.querySelectorAll(".prompt, samp, del.line")) part.remove();
  // A final line end would make a terminal run the command at once.
  return Array.from(copy.querySelectorAll("pre"), (pre) => pre.textContent)
    .join("")
    .replace(/\n+$/, "");
}

/**
 * Pages on plain HTTP have no `navigator.clipboard`.
 * @param {string} code
 * @returns {boolean}
 */
function copyTheOldWay(code) {
  /** @param {ClipboardEvent} event */
  const fill = (event) => {
    event.clipboardData?.setData("text/plain", code);
    event.preventDefault();
  };
  document.addEventListener("copy", fill);
  const copied = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  return copied;
}

for (const button of document.querySelectorAll("button")) {
  const block = button.matches(".code-copy") && button.parentElement;
  if (!block) continue;
  const status = document.createElement("span");
  status.className = "code-copied";
  status.role = "status";
  button.after(status);
  button.title = button.ariaLabel ?? "";
  button.hidden = false;
  let timer = 0;
  button.addEventListener("click", async () => {
    const code = codeOf(block);
    try {
      await navigator.clipboard.writeText(code);
    } catch {
      if (!copyTheOldWay(code)) return;
    }
    status.textContent = button.dataset.copied ?? "";
    clearTimeout(timer);
    timer = setTimeout(() => status.replaceChildren(), SHOWN_MS);
  });
}
