// The small behaviors of the frame and its cards: menus and notices.
(() => {
  const segdash = (window.segdash ??= {});
  const TOAST_MS = 6000;
  let fading;

  segdash.toast = (text) => {
    // An open dialog covers the page, and silences it for a screen reader.
    const toast = document.querySelector("dialog[open] [role=status]") ?? document.getElementById("toast");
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

  function closeMenus(except) {
    for (const menu of document.querySelectorAll("details.dropdown[open]")) {
      if (menu !== except) menu.open = false;
    }
  }

  addEventListener("click", ({ target }) => {
    if (!target.closest) return;
    closeMenus(target.closest("summary")?.closest("details.dropdown"));
    if (target.closest("[data-skips]")) document.querySelector("main").focus();
    if (target.closest("[data-dismisses]")) target.closest(".notice").hidden = true;
  });

  addEventListener("keydown", ({ key, target }) => {
    if (key !== "Escape") return;
    target.closest?.("details.dropdown[open]")?.querySelector("summary").focus();
    closeMenus();
  });
  addEventListener("focusin", ({ target }) => {
    if (target.matches?.(":focus-visible")) closeMenus(target.closest("details.dropdown"));
  });

  // On a phone a chart stays above the controls, and must not hide the one in use.
  addEventListener("focusin", ({ target }) => {
    const control = target.closest?.(".stage .control");
    const chart = control?.closest(".stage").firstElementChild;
    if (!chart || getComputedStyle(chart).position !== "sticky" || !target.matches(":focus-visible")) return;
    const hidden = chart.getBoundingClientRect().bottom + 8 - control.getBoundingClientRect().top;
    if (hidden > 0) scrollBy(0, -hidden);
  });

  // The wheel scrolls the page, even over a map. A pinch, or the wheel with Ctrl, zooms it.
  addEventListener("wheel", (event) => {
    if (event.ctrlKey || event.metaKey || !event.target.closest?.(".maplibregl-map")) return;
    event.stopPropagation();
  }, { capture: true, passive: true });

  // From an embedded page, a link to any other opens in a tab of its own.
  addEventListener("click", ({ target }) => {
    const link = segdash.page.embed && target.closest?.("a[href]");
    if (!link) return;
    if (link.id === "whole") link.href = segdash.link();
    if (link.id === "whole" || link.pathname !== location.pathname) link.target = "_blank";
  }, true);
})();
