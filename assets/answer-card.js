// The School and Neighborhood pages: a chip removes its change, and on a phone the charts take turns.
(() => {
  const segdash = (window.segdash ??= {});

  function remove(chip) {
    const keys = chip.dataset.removes.split(" ");
    const kept = Object.entries(segdash.page.query).filter(([key]) => !keys.includes(key));
    // The chip is about to vanish, and would take the focus with it.
    chip.parentElement.querySelector(".sureness > summary").focus({ preventScroll: true });
    segdash.page.pushed = false;
    segdash.show(Object.fromEntries(kept));
  }

  function showChart(button) {
    for (const each of button.parentElement.children) each.setAttribute("aria-pressed", each === button);
  }

  addEventListener("click", ({ target }) => {
    if (target.closest?.("[data-removes]")) remove(target.closest("[data-removes]"));
    if (target.closest?.("[data-shows]")) showChart(target.closest("[data-shows]"));
  });
})();
