// Keeps a page in step with its controls. All arithmetic is the server's: this only asks and shows.
//
// A change asks for the "live" part of the page, one request at a time, so the newest value wins.
// Once the controls rest it asks for the "settled" part, which is everything.
(() => {
  const segdash = (window.segdash ??= {});
  const REST_MS = 180;
  const STALE_MS = 700;

  const page = (segdash.page = { query: {}, revision: 0 });
  let values = {}; // What each control shows, to tell a user's change from our own.
  let asking = false;
  let resting;
  let fading;
  let pointerDown = false;
  let pressed; // The button whose change is on its way.

  const wrapper = (key) => document.querySelector(`[data-param="${CSS.escape(key)}"]`);
  segdash.wrapper = wrapper;
  const address = (route, query = page.query) =>
    `${page.prefix}${route}${page.path}?${segdash.spell(query)}`;

  function adopt(shown) {
    clearTimeout(resting);
    Object.assign(page, shown, { shown, revision: page.revision + 1, dirty: false, pushed: false, accepted: shown.query });
    segdash.forget();
    document.title = shown.title;
    setWaiting(false);
    document.dispatchEvent(new CustomEvent("segdash:page"));
  }

  // Drop whatever is still on its way for the page that is being left.
  segdash.leave = () => {
    clearTimeout(resting);
    Object.assign(page, { revision: page.revision + 1, dirty: false, left: page.shown });
    setWaiting(true);
  };

  function setWaiting(waiting) {
    const shell = document.getElementById("shell");
    if (shell.hasAttribute("data-waiting") === waiting) return;
    shell.toggleAttribute("data-waiting", waiting);
    clearTimeout(fading);
    if (waiting) fading = setTimeout(() => shell.toggleAttribute("data-stale", true), STALE_MS);
    else shell.removeAttribute("data-stale");
  }

  // Show the scenario of `query`. A slider's change holds the axes still until it rests.
  segdash.show = (query, { sliding = false, remember = true } = {}) => {
    Object.assign(page, { query, sliding, dirty: true, revision: page.revision + 1 });
    if (page.left === page.shown) return;
    if (!remember) page.pushed = true;
    clearTimeout(resting);
    if (!asking) follow();
    // Writing the address takes the browser a frame, so a slider's waits until it rests.
    if (!sliding) writeAddress();
    setWaiting(true);
  };

  function writeAddress() {
    segdash.remember({ fresh: !page.pushed });
    page.pushed = true;
  }

  async function follow() {
    asking = true;
    const current = (shown) => shown === page.shown && shown !== page.left;
    let shown = page.shown;
    while (page.dirty && page.live) {
      page.dirty = false;
      shown = page.shown;
      const asked = page.query;
      const reply = await ask("live");
      if (!current(shown)) continue;
      if (reply) segdash.apply(reply.pieces, { sliding: page.sliding });
      if (page.query !== asked) continue;
      // A click is carried out once: the next starts from its result, or from before it if refused.
      if (reply) page.query = page.accepted = reply.query;
      else if (page.refused) page.query = page.accepted;
    }
    asking = false;
    if (current(shown)) resting = setTimeout(settle, page.live && page.sliding ? REST_MS : 0);
  }

  async function settle() {
    const revision = page.revision;
    writeAddress();
    const reply = await ask("settled");
    if (revision !== page.revision) return;
    if (reply) {
      page.query = page.accepted = reply.query;
      segdash.apply(reply.pieces, { expect: (key, value) => (values[key] = JSON.stringify(value)) });
      segdash.remember();
    }
    // One drag is one step of the Back button, however often it pauses.
    page.pushed = pointerDown;
    setWaiting(false);
    document.dispatchEvent(new CustomEvent("segdash:settled"));
  }

  async function ask(part) {
    const held = segdash.held();
    try {
      const headers = { "X-Held": [...held.keys()].join(" ") };
      const reply = await (await fetch(address(`_update/${part}`), { headers })).json();
      page.refused = Boolean(reply.problem);
      if (reply.problem && pressed) pressed.refusal = true;
      if (reply.problem) return segdash.toast(reply.problem);
      for (const piece of reply.pieces) if (piece.length < 3) piece.push(held.get(piece[1]));
      return reply;
    } catch {
      page.refused = false;
      return segdash.toast("The server did not answer, so this view is out of date. Try again.");
    }
  }

  function change(key, value) {
    const control = wrapper(key);
    const { scale, clears = "", rebuilds } = control?.dataset ?? {};
    const spelled = (part) => (scale ? Number((part / scale).toPrecision(12)) : part);
    const query = { ...page.query, [key]: [value ?? []].flat().map(spelled).join(",") };
    const goes = (name) => (cleared) => name === cleared || (cleared.endsWith("*") && name.startsWith(cleared.slice(0, -1)));
    for (const name of Object.keys(query)) if (clears.split(" ").some(goes(name))) delete query[name];
    if (rebuilds !== undefined) segdash.rebuild(query, key);
    else segdash.show(query, { sliding: Boolean(control?.classList.contains("slider")) });
  }

  const triggers = () => dash_clientside.callback_context.triggered.filter((t) => t.prop_id[0] === "{");
  const idOf = (trigger) => JSON.parse(trigger.prop_id.slice(0, trigger.prop_id.lastIndexOf(".")));

  Object.assign(((window.dash_clientside ??= {}).segdash ??= {}), {
    controls(_params, _searches, shown) {
      const [params, searches] = dash_clientside.callback_context.inputs_list;
      const isNew = shown && shown !== page.shown;
      if (isNew) adopt(shown);
      const before = isNew ? {} : values;
      values = {};
      for (const { id, value } of [...params, ...searches]) {
        const key = id.param ?? id.search;
        values[key] = JSON.stringify(value ?? null);
        if (key in before && before[key] !== values[key]) change(key, value);
      }
    },

    search() {
      for (const trigger of triggers()) {
        if (trigger.value == null || !page.path) continue;
        const id = idOf(trigger);
        const typed = (page.typed = trigger.value);
        fetch(address(`_choices/${id.search}`, { ...page.query, typed }))
          .then((response) => response.json())
          .then((options) => {
            const current = typed === page.typed && Array.isArray(options) && wrapper(id.search);
            if (current && typed) dash_clientside.set_props(id, { options });
          })
          .catch(() => segdash.toast("The server did not answer the search. Try again."));
      }
    },

    pick() {
      for (const trigger of triggers()) {
        const id = idOf(trigger);
        const { picks: key, opens } = document.getElementById(id.chart)?.dataset ?? {};
        const point = trigger.value?.points?.[0];
        const picked = point?.customdata ?? point?.location;
        if (!key || picked == null) continue;
        // Dash reports only a click that differs from the last.
        dash_clientside.set_props(id, { clickData: null });
        const chosen = { [key]: [picked].flat().join(",") };
        if (opens) segdash.visit(`${opens}&${segdash.spell(chosen)}`);
        else segdash.show({ ...page.query, ...chosen });
      }
    },
  });

  // A button sets the keys that it names. Its list is built again, so the focus is put back, and a
  // verdict that is out of view is repeated.
  addEventListener("click", ({ target }) => {
    const button = target.closest?.("[data-sets]");
    if (!button) return;
    const keys = [...button.attributes].filter(({ name }) => name.startsWith("data-sets-"));
    pressed = { list: button.closest("[data-follows]").id, school: button.dataset.setsPick };
    segdash.show({ ...page.query, ...Object.fromEntries(keys.map(({ name, value }) => [name.slice("data-sets-".length), value])) });
  });
  document.addEventListener("segdash:settled", () => {
    const { list, school, refusal } = pressed ?? {};
    pressed = undefined;
    if (list) setTimeout(() => {
      const verdict = document.getElementById("verdict-today");
      if (!refusal && verdict?.getBoundingClientRect().bottom < 0) segdash.toast(verdict.textContent);
      if (document.activeElement !== document.body) return;
      const buttons = [...document.getElementById(list)?.querySelectorAll("button") ?? []];
      (buttons.find((each) => each.dataset.setsPick === school) ?? document.querySelector("main")).focus({ preventScroll: true });
    }, 50);
  });

  // Dash takes a frame to report a slider's move, in which the server can already be at work.
  new MutationObserver(() => {
    const key = document.activeElement?.closest("[role=slider]")?.closest(".slider")?.dataset.param;
    if (!(key in values)) return;
    const { value } = dash_component_api.getLayout({ param: key }).props;
    if (values[key] === JSON.stringify(value)) return;
    values[key] = JSON.stringify(value);
    change(key, value);
  }).observe(document.documentElement, { subtree: true, attributeFilter: ["aria-valuenow"] });

  addEventListener("pointerdown", () => (pointerDown = true), true);
  for (const lifted of ["pointerup", "pointercancel"]) {
    addEventListener(lifted, () => {
      pointerDown = false;
      if (!document.querySelector("[data-waiting]")) page.pushed = false;
    }, true);
  }
})();
