// Steps through a deck, by its buttons, the arrow keys or a presenter's clicker.
(() => {
  const segdash = window.segdash;
  const STEPS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1, End: Infinity, Home: -Infinity };

  function step(by) {
    const { query } = segdash.page;
    const last = Object.keys(query).filter((key) => key.startsWith("link-")).length;
    const now = Number(query.slide ?? 1);
    const slide = Math.min(Math.max(now + by, 1), last);
    if (slide !== now) segdash.show({ ...query, slide: String(slide) }, { remember: false });
  }

  segdash.onClick("[data-steps]", (button) => step(Number(button.dataset.steps)));
  segdash.onClick("[data-fills-screen]", async () => {
    try {
      await (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen());
    } catch {
      segdash.toast("This browser does not allow a full screen here.");
    }
  });

  addEventListener("keydown", (event) => {
    const modified = event.altKey || event.ctrlKey || event.metaKey;
    if (modified || !document.querySelector(".slides") || document.querySelector("dialog[open]")) return;
    if (event.key === "Escape") document.getElementById("leave").click();
    if (!(event.key in STEPS)) return;
    event.preventDefault();
    step(STEPS[event.key]);
  });

  document.addEventListener("segdash:page", () => {
    if (document.fullscreenElement && segdash.page.path !== "/present/slides") document.exitFullscreen();
  });
})();
