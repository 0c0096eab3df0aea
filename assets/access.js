// Mends what Dash's components tell a keyboard and a screen reader.
(() => {
  const all = (selector) => document.querySelectorAll(selector);

  // Sliders, number boxes and lists have no name, so each takes that of its control.
  function nameControls() {
    for (const part of all(".control :is([role=slider], input[type=number], [role=listbox]):not([data-named])")) {
      const own = part.getAttribute("aria-label");
      const name = part.closest(".control").getAttribute("aria-label");
      part.setAttribute("aria-label", own ? `${name}, ${own.toLowerCase()}` : name);
      part.dataset.named = "";
    }
  }

  // Tab would stop at a hidden input, which base.css removes, in place of a menu's own button.
  function reachMenus() {
    for (const menu of all('button.dash-dropdown[tabindex="-1"]')) menu.tabIndex = 0;
  }

  // Radio buttons and checkboxes come inside the options of a listbox, which hides them.
  function unwrapChoices() {
    for (const list of all(":is(.dash-radioitems, .dash-checklist)[role=listbox]")) {
      list.role = list.matches(".dash-radioitems") ? "radiogroup" : "group";
    }
    for (const label of all(":is(.dash-radioitems, .dash-checklist) [aria-selected]")) {
      label.removeAttribute("role");
      label.removeAttribute("aria-selected");
    }
  }

  // A chart goes by its title, and so does the button that opens its table.
  function nameCharts() {
    for (const chart of all(".chart:not([role])")) {
      const title = chart.querySelector("h2").id;
      chart.querySelector(".exports")?.setAttribute("aria-describedby", title);
      chart.setAttribute("aria-labelledby", title);
      chart.role = "figure";
    }
  }

  let mending;
  function mend() {
    mending = undefined;
    for (const step of [nameControls, reachMenus, unwrapChoices, nameCharts]) step();
  }
  const watched = { childList: true, subtree: true, attributeFilter: ["aria-selected"] };
  new MutationObserver(() => (mending ??= setTimeout(mend, 150))).observe(document.documentElement, watched);
})();
