// Keeps a page in step with its controls. All arithmetic is the server's: this only asks and shows.
//
// A change asks for the "live" part of the page, one request at a time, so the newest value wins;
// a slider that has been swept needs no request. Once the controls rest it asks for the "settled"
// part, which is everything.
(() => {
  const segdash = (window.segdash ??= {});
  const REST_MS = 180;
  const HELD_REST_MS = 600; // A hand that is still on the slider may only be pausing.
  const STALE_MS = 700;

  const page = (segdash.page = { query: {}, revision: 0 });
  let values = {}; // What each control shows, to tell a user's change from our own.
  let answered = {}; // What they showed when the page last matched them.
  let asking = false;
  let blendedAt = 0; // The revision that was last answered from a sweep.
  let resting;
  let fading;
  let pointerDown = false;
  let pressed; // The button whose change is on its way.

  const wrapper = (key) => document.querySelector(`[data-param="${CSS.escape(key)}"]`);
  segdash.wrapper = wrapper;
  segdash.controlId = (key) => ({ [["slider", "search"].find((kind) => wrapper(key).classList.contains(kind)) ?? "param"]: key });
  const address = (route, query = page.query) =>
    `${page.prefix}${route}${page.path}?${segdash.spell(query)}`;

  function adopt(shown) {
    resting = clearTimeout(resting);
    Object.assign(page, shown, { shown, revision: page.revision + 1, dirty: false, pushed: false, accepted: shown.query, settled: shown.query });
    segdash.forget();
    document.title = shown.title;
    setWaiting(false);
    document.dispatchEvent(new CustomEvent("segdash:page"));
  }

  // Drop whatever is still on its way for the page that is being left.
  segdash.leave = () => {
    resting = clearTimeout(resting);
    Object.assign(page, { revision: page.revision + 1, dirty: false, left: page.shown });
    segdash.drop("live");
    segdash.drop("page");
    setWaiting(true);
  };

  // After Cancel, go back to what is still on the screen, if anything is.
  segdash.stay = () => {
    if (!page.shown) return false;
    resting = clearTimeout(resting);
    Object.assign(page, { revision: page.revision + 1, dirty: false, left: undefined, pushed: false, query: page.settled });
    for (const [key, value] of Object.entries(answered)) {
      if (values[key] === value || !wrapper(key)) continue;
      values[key] = value;
      dash_clientside.set_props(segdash.controlId(key), { value: JSON.parse(value) });
    }
    segdash.remember();
    segdash.toast("Canceled.");
    // The live parts may have run ahead.
    if (page.live) segdash.show(page.settled, { remember: false });
    else setWaiting(false);
    return true;
  };

  function setWaiting(waiting) {
    const shell = document.getElementById("shell");
    shell.toggleAttribute("data-leaving", waiting && page.left === page.shown);
    shell.toggleAttribute("data-sliding", waiting && Boolean(page.sliding && page.live));
    if (shell.hasAttribute("data-waiting") === waiting) return;
    shell.toggleAttribute("data-waiting", waiting);
    clearTimeout(fading);
    if (waiting) fading = setTimeout(() => shell.toggleAttribute("data-stale", true), STALE_MS);
    else shell.removeAttribute("data-stale");
  }

  // Show the scenario of `query`. A change of the slider `sliding` holds the axes still until it rests.
  segdash.show = (query, { sliding, remember = true } = {}) => {
    Object.assign(page, { query, sliding, dirty: true, revision: page.revision + 1 });
    if (page.left === page.shown) return;
    if (!remember) page.pushed = true;
    resting = clearTimeout(resting);
    segdash.drop("page");
    if (segdash.isQueued("live")) segdash.drop("live");
    const blend = sliding && page.sweeps && segdash.blended(sliding, query);
    if (blend) {
      Object.assign(page, { dirty: false, accepted: query });
      blendedAt = page.revision;
      segdash.glimpse(blend);
      rest();
    } else if (!asking) follow();
    // Writing the address takes the browser a frame, so a slider's waits until it rests.
    if (!sliding) writeAddress();
    setWaiting(true);
  };

  function rest() {
    clearTimeout(resting);
    resting = setTimeout(settle, !page.sliding ? 0 : pointerDown ? HELD_REST_MS : REST_MS);
  }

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
      const { query: asked, revision } = page;
      const reply = await ask("live");
      if (!current(shown) || revision < blendedAt) continue;
      if (reply) segdash.apply(reply.pieces, { sliding: page.sliding });
      if (page.query !== asked) continue;
      // A click is carried out once: the next starts from its result, or from before it if refused.
      if (reply) page.query = page.accepted = reply.query;
      else if (page.refused) page.query = page.accepted;
    }
    asking = false;
    if (current(shown) && blendedAt !== page.revision) rest();
  }

  async function settle() {
    resting = undefined;
    const revision = page.revision;
    writeAddress();
    const reply = await ask("settled");
    if (revision !== page.revision) return;
    if (reply) {
      page.query = page.accepted = page.settled = reply.query;
      segdash.apply(reply.pieces, { expect: (key, value) => (values[key] = JSON.stringify(value)) });
      answered = { ...values };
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
      const url = address(`_update/${part}`);
      const send = (headers) => fetch(url, { headers: { ...headers, "X-Held": [...held.keys()].join(" ") } });
      const { response, canceled } = await segdash.patiently(part === "live" ? "live" : "page", send);
      if (canceled) segdash.stay();
      if (part !== "live") await segdash.loadGridFor(response);
      const reply = await response?.json();
      page.refused = Boolean(reply?.problem);
      if (!reply) return undefined;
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
    const { scale, rebuilds } = control?.dataset ?? {};
    const spelled = [value ?? []].flat().map((part) => (scale ? segdash.inLink(control, part) : part)).join(",");
    const query = { ...segdash.otherKeys(control, spelled), [key]: spelled };
    if (rebuilds !== undefined) segdash.rebuild(query, key);
    else segdash.show(query, { sliding: control?.classList.contains("slider") && key });
  }

  const triggers = () => dash_clientside.callback_context.triggered.filter((t) => t.prop_id[0] === "{");
  const idOf = (trigger) => JSON.parse(trigger.prop_id.slice(0, trigger.prop_id.lastIndexOf(".")));

  Object.assign(((window.dash_clientside ??= {}).segdash ??= {}), {
    controls(_params, _searches, shown) {
      const { inputs_list: [params, searches], states_list: [sliders] } = dash_clientside.callback_context;
      const isNew = shown && shown !== page.shown;
      if (isNew) adopt(shown);
      if (isNew) values = {};
      for (const { id, value } of [...params, ...searches, ...(isNew ? sliders : [])]) {
        const key = id.param ?? id.search ?? id.slider;
        const before = values[key];
        values[key] = JSON.stringify(value ?? null);
        if (before && before !== values[key]) change(key, value);
      }
      if (isNew) answered = { ...values };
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
  // verdict that is out of view is repeated, as is the prompt for the second of two clicks.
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
      const verdict = document.getElementById(page.query.held ? "prompt" : "verdict-today");
      if (!refusal && verdict && (page.query.held || verdict.getBoundingClientRect().bottom < 0)) segdash.toast(verdict.textContent);
      if (document.activeElement !== document.body) return;
      const buttons = [...document.getElementById(list)?.querySelectorAll("button") ?? []];
      (buttons.find((each) => each.dataset.setsPick === school) ?? document.querySelector("main")).focus({ preventScroll: true });
    }, 50);
  });

  // A slider is the input of no callback, since Dash would spend more on that than we do on the charts.
  function readSlider(control) {
    const key = control?.dataset.param;
    if (!(key in values) || !control.isConnected || page.left === page.shown) return;
    const { value } = dash_component_api.getLayout({ slider: key }).props;
    if (value == null || values[key] === JSON.stringify(value)) return;
    values[key] = JSON.stringify(value);
    change(key, value);
  }
  new MutationObserver((moves) => {
    for (const control of new Set(moves.map(({ target }) => target.closest(".control.slider")))) {
      readSlider(control);
      // A thumb can move before Dash has its value.
      setTimeout(readSlider, 0, control);
    }
  }).observe(document.documentElement, { subtree: true, attributeFilter: ["aria-valuenow"] });

  addEventListener("pointerdown", () => (pointerDown = true), true);
  for (const lifted of ["pointerup", "pointercancel"]) {
    addEventListener(lifted, () => {
      pointerDown = false;
      if (resting && page.sliding && !asking) rest();
      if (!document.querySelector("[data-waiting]")) page.pushed = false;
    }, true);
  }
})();
