// The small behaviours of the frame and its cards: menus, notices, Share and street maps.
(() => {
  const segdash = (window.segdash ??= {});
  const TOAST_MS = 6000;
  let fading;

  segdash.toast = (text) => {
    const toast = document.getElementById("toast");
    toast.textContent = text;
    clearTimeout(fading);
    fading = setTimeout(() => (toast.textContent = ""), TOAST_MS);
  };

  segdash.copy = async (text, what) => {
    try {
      await navigator.clipboard.writeText(text);
      segdash.toast(`${what} copied.`);
    } catch {
      // The clipboard is closed to pages served without HTTPS.
      prompt(`Copy this ${what.toLowerCase()}:`, text);
    }
  };

  function toggleStreets(button) {
    const plot = button.closest(".card").querySelector(".js-plotly-plot");
    if (!plot?.layout.map) return;
    const on = button.getAttribute("aria-pressed") !== "true";
    const { tiles, credit } = button.dataset;
    const layer = { sourcetype: "raster", source: [tiles], sourceattribution: credit, below: "traces", opacity: 0.5 };
    button.setAttribute("aria-pressed", on);
    Plotly.relayout(plot, { "map.layers": on ? [layer] : [] }).catch(() => {});
  }

  function closeMenus(except) {
    for (const menu of document.querySelectorAll("details.dropdown[open]")) {
      if (menu !== except) menu.open = false;
    }
  }

  addEventListener("click", ({ target }) => {
    if (!target.closest) return;
    closeMenus(target.closest("summary")?.parentElement);
    if (target.closest("#share")) segdash.copy(segdash.link(), "Link");
    if (target.closest("[data-dismisses]")) target.closest(".notice").hidden = true;
    if (target.closest("[data-tiles]")) toggleStreets(target.closest("[data-tiles]"));
  });

  addEventListener("keydown", ({ key }) => key === "Escape" && closeMenus());

  // Plotly rejects a promise that no one holds when tiles fail. The points are still there.
  addEventListener("unhandledrejection", (event) => {
    if (!String(event.reason?.message).startsWith("Map error")) return;
    event.preventDefault();
    segdash.toast("The street map could not be loaded.");
  });

  // Dash gives its sliders, number boxes and menus no name, so each takes that of its control.
  function nameControls() {
    const unnamed = ".control :is([role=slider], input[type=number], [role=listbox]):not([data-named])";
    for (const part of document.querySelectorAll(unnamed)) {
      const own = part.getAttribute("aria-label");
      const name = part.closest(".control").getAttribute("aria-label");
      part.setAttribute("aria-label", own ? `${name}, ${own.toLowerCase()}` : name);
      part.dataset.named = "";
    }
  }
  let naming;
  new MutationObserver(() => {
    naming ??= setTimeout(() => {
      naming = undefined;
      nameControls();
    }, 150);
  }).observe(document.documentElement, { childList: true, subtree: true });
})();
