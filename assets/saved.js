// Scenarios saved in this browser, and their list.
//
// They are stored as {version: 1, scenarios: [{name, address}]}, which every later release must
// read. An address is a page's path and query, without the site's host or prefix.
(() => {
  const segdash = window.segdash;
  const { make, button } = segdash;
  const KEY = "segdash.saved";
  const VERSION = 1;
  const unchecked = new Set();

  // Nothing if they cannot be read, and then they are never written over.
  function read() {
    try {
      const { version, scenarios } = JSON.parse(localStorage.getItem(KEY)) ?? { version: VERSION, scenarios: [] };
      const whole = scenarios.every(({ name, address }) => typeof name === "string" && /^\/[a-z]/.test(address));
      if (version === VERSION && whole) return scenarios;
    } catch {}
    segdash.toast("This browser’s saved scenarios cannot be read: storage is off, or a later segdash wrote them.");
  }

  // Read afresh for each change, since another tab may have saved since.
  function change(edit) {
    const scenarios = read();
    if (!scenarios) return false;
    try {
      localStorage.setItem(KEY, JSON.stringify({ version: VERSION, scenarios: edit(scenarios) }));
      return true;
    } catch {
      segdash.toast("This browser would not store that. Copy the link instead.");
      return false;
    }
  }

  const keyOf = ({ name, address }) => `${address} ${name}`;
  const same = (one, other) => keyOf(one) === keyOf(other);

  segdash.save = (added) => {
    const saved = change((all) => [...all, ...added.filter((one) => !all.some((other) => same(one, other)))]);
    if (saved) segdash.toast("Saved. To find it, open Help, then Saved scenarios.");
  };

  function openDeck(view, limits) {
    const checked = (read() ?? []).filter((each) => !unchecked.has(keyOf(each)));
    if (!checked.length || checked.length > limits[view]) return segdash.toast(`Pick from 1 to ${limits[view]} scenarios.`);
    const keys = checked.flatMap(({ name, address }, at) => [[`link-${at + 1}`, address], [`name-${at + 1}`, name]]);
    const query = segdash.spell({ ...segdash.page.query, ...Object.fromEntries(keys) });
    // Room is left for the keys that a slide and an embed add.
    if (query.length > limits.longest - 60) return segdash.toast("These make too long a link. Pick fewer, or shorten their names.");
    segdash.open(`${segdash.page.prefix}present/${view}?${query}`);
  }

  function row(scenario, at, { length }) {
    const others = (all) => all.filter((each) => !same(each, scenario));
    const box = make("input", { type: "checkbox", checked: !unchecked.has(keyOf(scenario)), ariaLabel: `Include ${scenario.name}` });
    box.onchange = () => unchecked[box.checked ? "delete" : "add"](keyOf(scenario));
    const name = make("input", { value: scenario.name, maxLength: 200, ariaLabel: `Name of scenario ${at + 1}` });
    name.onchange = () => {
      const renamed = { ...scenario, name: name.value.trim() };
      if (change((all) => all.map((each) => (same(each, scenario) ? renamed : each)))) scenario = renamed;
      box.onchange();
    };
    const action = (label, title, edit, lands, disabled = false) => {
      const act = () => change(edit) && list(`li:nth-child(${lands + 1}) [title="${title}"]:enabled`);
      return Object.assign(button(label, act, "quiet"), { title, ariaLabel: `${title}: ${scenario.name}`, disabled });
    };
    const moved = (to) => (all) => others(all).toSpliced(to, 0, scenario);
    return make("li", {}, box, name,
      make("a", { href: segdash.page.prefix + scenario.address.slice(1), className: "quiet" }, "Open"),
      action("↑", "Move up", moved(at - 1), at - 1, at === 0),
      action("↓", "Move down", moved(at + 1), at + 1, at === length - 1),
      action("Remove", "Remove", others, at));
  }

  function list(focusOn) {
    const holder = document.getElementById("saved");
    if (!holder) return;
    const scenarios = read() ?? [];
    const actions = make("div", { className: "actions" },
      button("Compare", () => openDeck("compare", holder.dataset), "button primary"),
      button("Present", () => openDeck("slides", holder.dataset)));
    const none = make("p", {}, "Nothing is saved yet. Press Share on any page and then Save, or save a ready question.");
    holder.replaceChildren(...(scenarios.length ? [make("ol", {}, scenarios.map(row)), actions] : [none]));
    if (focusOn) (holder.querySelector(focusOn) ?? holder.querySelector(".primary"))?.focus();
  }

  segdash.onClick("[data-saves]", ({ dataset }) => segdash.save([{ name: dataset.name, address: dataset.saves }]));
  segdash.onClick("[data-saves-deck]", () => {
    const { query } = segdash.page;
    const links = Object.keys(query).filter((key) => key.startsWith("link-") && /^\/[a-z]/.test(query[key]));
    segdash.save(links.map((key) => ({ name: query[key.replace("link", "name")] ?? "Untitled", address: query[key] })));
  });
  addEventListener("storage", ({ key }) => key === KEY && list());
  new MutationObserver(() => {
    if (document.getElementById("saved")?.firstChild === null) list();
  }).observe(document.documentElement, { childList: true, subtree: true });
})();
