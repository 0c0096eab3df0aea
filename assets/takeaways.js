// The title and the recommendation of a brief. Each box has its key of the link for an id.
(() => {
  const segdash = (window.segdash ??= {});
  const BOXES = ".for-the-board textarea";
  const LONGEST_LINK = 4000;

  // A click on a download is what ends the typing, so those links cannot wait for the server.
  addEventListener("change", ({ target }) => {
    if (!target.matches?.(BOXES)) return;
    const typed = { [target.id]: target.value.trim() };
    for (const link of document.querySelectorAll("#takeaways a")) {
      link.search = segdash.spell({ ...Object.fromEntries(new URLSearchParams(link.search)), ...typed });
    }
    // Many redrawn zones may leave the link no room for these words.
    if (segdash.spell({ ...segdash.page.query, ...typed }).length > LONGEST_LINK) segdash.click({ "by-file": "true" });
    segdash.click(typed);
  });

  // Back, Forward and another district change the link under the boxes.
  function fill() {
    const query = new URLSearchParams(location.search);
    for (const box of document.querySelectorAll(BOXES)) box.value = query.get(box.id) ?? "";
  }
  addEventListener("popstate", fill);
  document.addEventListener("segdash:page", fill);
})();
