// A video is a link until it is clicked, so its host learns nothing of those who only read.
document.addEventListener("click", (event) => {
  if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  const link = event.target instanceof Element && event.target.closest("a.embed[data-embed]");
  if (!link) return;
  event.preventDefault();
  const frame = Object.assign(document.createElement("iframe"), {
    className: "embed",
    src: link.getAttribute("data-embed"),
    title: link.firstElementChild?.textContent,
    allow: "autoplay; encrypted-media; fullscreen; picture-in-picture",
    // YouTube refuses to play for a site that does not name itself.
    referrerPolicy: "strict-origin-when-cross-origin",
  });
  if (link.id) frame.id = link.id;
  link.replaceWith(frame);
  frame.focus();
});
