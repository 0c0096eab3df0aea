// The search box at the top of every page. It is a combobox, built here since Dash has none that links.
(() => {
  const segdash = window.segdash;
  const { make } = segdash;
  const PAUSE_MS = 90;

  const input = make("input", { type: "search", role: "combobox", placeholder: "Search any place", autocomplete: "off", spellcheck: false });
  const list = make("ul", { id: "found", role: "listbox", ariaLabel: "Places found" });
  const said = make("p", { role: "status" });
  const panel = make("div", { className: "found", hidden: true }, list, said);
  Object.assign(input, { ariaLabel: "Search any place: a town, neighborhood, ZIP code, district, school or tract", ariaAutoComplete: "list", ariaExpanded: "false" });
  input.setAttribute("aria-controls", list.id);

  let places = [];
  let active = 0;
  let pausing;
  let answered = ""; // The text that `places` answer.

  function unfold(open) {
    panel.hidden = !open;
    input.ariaExpanded = String(open);
    point(open ? active : -1);
  }

  function point(at) {
    [...list.children].forEach((option, place) => (option.ariaSelected = String(place === at)));
    const option = list.children[at];
    if (!option) return input.removeAttribute("aria-activedescendant");
    input.setAttribute("aria-activedescendant", option.id);
    option.scrollIntoView({ block: "nearest" });
  }

  async function ask() {
    const typed = input.value.trim();
    const { dataset, compare = "" } = segdash.page.query;
    const found = typed ? await segdash.get("_find", { dataset, compare, typed }) : [];
    if (!found || typed !== input.value.trim()) return;
    [places, active, answered] = [found, 0, typed];
    list.replaceChildren(...places.map((place, at) =>
      make("li", { id: `found-${at}`, role: "option", onclick: () => go(place) }, make("b", {}, place.name), " ", make("span", {}, place.detail))));
    list.hidden = !places.length;
    const other = document.querySelector(".invite") ? "download it with “Open my county”" : "open other data";
    said.textContent = places.length ? "" : `No place in these data has that name. Try fewer words, or ${other}.`;
    unfold(Boolean(typed) && document.activeElement === input);
  }

  function go(place) {
    [input.value, places, answered] = ["", [], ""];
    unfold(false);
    segdash.visit(place.link);
  }

  input.oninput = () => {
    clearTimeout(pausing);
    pausing = setTimeout(ask, PAUSE_MS);
  };
  input.onfocus = () => input.value && ask();
  input.onblur = () => unfold(false);
  // A press on the list must not take the focus, and close it before the click.
  panel.onmousedown = (event) => event.preventDefault();
  input.onkeydown = async (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step && places.length) {
      event.preventDefault();
      active = (active + step + places.length) % places.length;
      unfold(true);
    } else if (event.key === "Escape") {
      unfold(false);
    } else if (event.key === "Enter") {
      clearTimeout(pausing);
      if (answered !== input.value.trim()) await ask();
      if (places[active]) go(places[active]);
    }
  };

  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target.closest?.("input, textarea, dialog") || !input.isConnected) return;
    event.preventDefault();
    input.focus();
  });

  // In a box the size of a button, a longer prompt would be cut off.
  new ResizeObserver(() => (input.placeholder = input.offsetWidth < 140 ? "Search" : "Search any place")).observe(input);

  // Each page brings a frame of its own.
  new MutationObserver(() => input.isConnected || document.getElementById("find")?.append(input, panel))
    .observe(document.documentElement, { childList: true, subtree: true });
})();
