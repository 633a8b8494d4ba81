// Folds a long status, as Mastodon's web client does at about 32 lines.
const FOLD_ABOVE_PIXELS = 706;

const text = document.querySelector(".text");
const more = document.querySelector("button");

if (text && more) {
  // Observed, because text behind a content warning has no height until it is shown.
  const observer = new ResizeObserver(() => {
    if (text.clientHeight <= FOLD_ABOVE_PIXELS) return;
    observer.disconnect();
    text.classList.add("folded");
    more.hidden = false;
  });
  observer.observe(text);
  more.addEventListener("click", () => {
    text.classList.remove("folded");
    more.hidden = true;
  });
}
