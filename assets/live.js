// Keeps a page in step with its controls. All arithmetic is the server's: this only asks and shows.
//
// A change asks for the "live" part of the page, one request at a time, so the newest value wins;
// a slider that has been swept needs no request. Once the controls rest it asks for the "settled"
// part, which is everything, and keeps asking until it comes.
(() => {
  const segdash = (window.segdash ??= {});
  const REST_MS = 180;
  const HELD_REST_MS = 600; // A hand that is still on the slider may only be pausing.
  const STALE_MS = 700;
  const DRAWN_MS = 50; // Dash puts what it is given on the page a few frames later.
  const UNREADABLE = "The server did not accept this change.";

  const page = (segdash.page = { query: {}, revision: 0 });
  let values = {}; // What each control shows, to tell a user's change from our own.
  let answered = {}; // What they showed when the page last matched them.
  let asking = false;
  let blendedAt = 0; // The revision that was last answered from a sweep.
  let resting;
  let fading;
  let pointerDown = false;
  let onSlider = false;
  let pressed; // The button whose change is on its way.
  let clicking = false; // Whether the query holds a click that the server has yet to carry out.
  const clicks = []; // Those that wait for it, in order.
  const late = new Map(); // By key: what was set while the page was being laid out again.

  const isLeaving = () => page.left === page.shown;
  const isWaiting = () => document.getElementById("shell").hasAttribute("data-waiting");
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
    segdash.outage.end();
    tellAccepted();
    catchUp();
    document.dispatchEvent(new CustomEvent("segdash:page"));
  }

  const tellAccepted = () => document.dispatchEvent(new CustomEvent("segdash:accepted"));

  // The page matches its query. Whatever the user did in the meantime comes next.
  function catchUp(done) {
    const { revision } = page;
    const next = () => {
      if (revision !== page.revision) return;
      const changes = [...late];
      late.clear();
      for (const [key, value] of changes) setAgain(key, value);
      while (clicks.length && revision === page.revision) clicks.shift()();
      if (revision !== page.revision) return;
      setWaiting(false);
      done?.();
    };
    clicking = false;
    if (late.size || clicks.length) setTimeout(next, DRAWN_MS);
    else next();
  }

  function setAgain(key, value) {
    if (!(key in values) || !wrapper(key) || values[key] === JSON.stringify(value ?? null)) return;
    values[key] = JSON.stringify(value ?? null);
    dash_clientside.set_props(segdash.controlId(key), { value });
    change(key, value);
  }

  segdash.forgetClicks = () => {
    clicks.length = 0;
    late.clear();
  };

  // Two clicks may set the same key, as two on a plan's map do, so each starts from the last one's result.
  // `keys` may be a function, which gives them when the click's turn comes.
  function click(keys, button) {
    const act = () => {
      [clicking, pressed] = [true, button];
      segdash.show({ ...page.query, ...(keys instanceof Function ? keys() : keys) });
    };
    act.isClick = true;
    if (isLeaving() || clicks.length || (page.live && isWaiting() && page.query !== page.accepted)) clicks.push(act);
    else act();
  }
  segdash.click = click;

  // A link on the page was written for the last answer, and would undo any change made since. If
  // there is one, `follow` waits for the link's new address. Says whether it does.
  segdash.putOff = (follow, { carriesScenario }) => {
    const isSoon = !segdash.outage.isOutdated() && !segdash.isQueued("page") && !segdash.isQueued("live");
    if (!isWaiting() || !isSoon || (isLeaving() && !page.staying)) return false;
    if (!carriesScenario && !clicking && !clicks.length) return false;
    clicks.push(follow);
    if (resting) settle();
    return true;
  };

  // A slider's last move is not yet in the address that Back will return to.
  segdash.finishAddress = () => {
    if (page.shown && !isLeaving() && page.sliding && isWaiting()) writeAddress();
  };

  // Drop whatever is still on its way for the page that is being left.
  segdash.leave = () => {
    resting = clearTimeout(resting);
    Object.assign(page, { revision: page.revision + 1, dirty: false, left: page.shown });
    page.staying = location.pathname === page.prefix + page.path?.slice(1);
    if (!page.staying) segdash.forgetClicks();
    segdash.drop("live");
    segdash.drop("page");
    setWaiting(true);
  };

  // After Cancel or a refusal, go back to what is still on the screen, if anything is.
  segdash.stay = (why = "Canceled.") => {
    if (!page.shown) return false;
    resting = clearTimeout(resting);
    segdash.forgetClicks();
    clicking = false;
    Object.assign(page, { revision: page.revision + 1, dirty: false, left: undefined, pushed: false, query: page.settled, accepted: page.settled });
    restoreControls();
    segdash.remember();
    segdash.toast(why);
    segdash.outage.end();
    // The live parts may have run ahead.
    if (page.live) segdash.show(page.settled, { remember: false });
    else setWaiting(false);
    return true;
  };

  function restoreControls() {
    for (const [key, value] of Object.entries(answered)) {
      if (values[key] === value || !wrapper(key)) continue;
      values[key] = value;
      dash_clientside.set_props(segdash.controlId(key), { value: JSON.parse(value) });
    }
  }

  function setWaiting(waiting) {
    const shell = document.getElementById("shell");
    shell.toggleAttribute("data-leaving", waiting && isLeaving() && !page.staying);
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
      const { reply, problem, failed, response } = await ask("live");
      if (!current(shown) || revision < blendedAt) continue;
      if (failed) segdash.outage.failed(response);
      if (reply) segdash.apply(reply.pieces, { sliding: page.sliding });
      if (page.query !== asked) continue;
      if (reply) segdash.outage.end();
      if (problem) segdash.toast(problem);
      // A click is carried out once: the next starts from its result, or from before it if refused.
      if (reply) page.query = page.accepted = reply.query;
      else if (problem) page.query = page.accepted;
      if (reply) tellAccepted();
      if (!failed && page.query === page.accepted && clicks[0]?.isClick) clicks.shift()();
    }
    asking = false;
    if (current(shown) && blendedAt !== page.revision) rest();
  }

  async function settle() {
    resting = clearTimeout(resting);
    const revision = page.revision;
    writeAddress();
    const { reply, problem, failed } = await ask("settled");
    // A slider in the hand is not replaced, and its pause is the time to show everything.
    if (!(pointerDown && onSlider)) await segdash.released();
    if (revision !== page.revision) return;
    if (problem || failed) refuse(problem);
    if (!reply) return;
    page.query = page.accepted = page.settled = reply.query;
    tellAccepted();
    segdash.apply(reply.pieces, { expect: (key, value) => (values[key] = JSON.stringify(value)) });
    answered = { ...values };
    segdash.remember();
    segdash.outage.end();
    // One drag is one step of the Back button, however often it pauses.
    page.pushed = pointerDown;
    catchUp(announce);
  }

  const announce = () => document.dispatchEvent(new CustomEvent("segdash:settled"));

  // The controls go back to the last answer, unless even that is refused now, as when a sign-in lapses.
  function refuse(problem = UNREADABLE) {
    if (page.live && segdash.spell(page.query) === segdash.spell(page.settled)) {
      restoreControls();
      return segdash.outage.outdate(problem);
    }
    segdash.stay(problem);
    if (!page.live) announce();
  }

  // Gives the `reply`, or the `problem` for which it was refused, or that it `failed`; or none of
  // these if a newer request took its place.
  async function ask(part) {
    const held = segdash.held();
    const url = address(`_update/${part}`);
    const send = (headers) => fetch(url, { headers: { ...headers, "X-Held": [...held.keys()].join(" ") } });
    try {
      const { response, canceled } = await (part === "live"
        ? segdash.patiently("live", send)
        : segdash.patiently("page", (headers) => send(headers).then(segdash.whole)));
      if (canceled) segdash.stay();
      if (!response) return {};
      if (response.status >= 500) return { failed: true, response };
      const reply = await response.json();
      if (reply.problem) return { problem: reply.problem };
      for (const piece of reply.pieces) if (piece.length < 3) piece.push(held.get(piece[1]));
      return { reply };
    } catch {
      return { failed: true };
    }
  }

  function change(key, value) {
    if (isLeaving()) return void (page.staying && late.set(key, value));
    late.delete(key);
    // A click that is on its way would be carried out twice, or in another district.
    if (clicking && page.live && page.query !== page.accepted) return void clicks.push(() => change(key, value));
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
        page.matched = undefined;
        fetch(address(`_choices/${id.search}`, { ...page.query, typed }))
          .then((response) => response.json())
          .then((options) => {
            const current = typed === page.typed && Array.isArray(options) && wrapper(id.search);
            if (options.problem) segdash.toast(options.problem);
            if (!current || !typed) return;
            dash_clientside.set_props(id, { options });
            page.matched = typed;
            document.dispatchEvent(new CustomEvent("segdash:matched"));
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
        if (key === "link") segdash.visit(picked);
        else if (opens) segdash.visit(`${opens}&${segdash.spell(chosen)}`);
        else click(chosen);
      }
    },
  });

  // A button sets the keys that it names. Its list is built again, so the focus is put back.
  function press(button) {
    const keys = [...button.attributes].filter(({ name }) => name.startsWith("data-sets-"));
    const sets = Object.fromEntries(keys.map(({ name, value }) => [name.slice("data-sets-".length), value]));
    click(sets, { list: button.closest("[data-follows], [role=region]")?.id, label: button.dataset.sets });
  }
  addEventListener("click", ({ target }) => {
    const button = target.closest?.("[data-sets]");
    if (button) press(button);
  });
  // The browser gives no click if an answer replaces the button between its press and its release.
  let down;
  addEventListener("pointerdown", ({ target, button }) => (down = button === 0 && target.closest?.("[data-sets]")), true);
  addEventListener("pointerup", ({ target }) => {
    if (down && !down.isConnected && target.closest?.("[data-sets]")) press(down);
    down = undefined;
  }, true);
  document.addEventListener("segdash:settled", () => {
    const { list, label } = pressed ?? {};
    pressed = undefined;
    if (list) setTimeout(() => {
      if (document.activeElement !== document.body) return;
      const buttons = [...document.getElementById(list)?.querySelectorAll("button") ?? []];
      (buttons.find((each) => each.dataset.sets === label) ?? buttons.at(-1) ?? document.querySelector("main")).focus({ preventScroll: true });
    }, 2 * DRAWN_MS);
  });

  // A slider is the input of no callback, since Dash would spend more on that than we do on the charts.
  function readSlider(control) {
    const key = control?.dataset.param;
    if (!(key in values) || !control.isConnected) return;
    // A new page's own values are no change of the user's.
    if (isLeaving() && dash_component_api.getLayout("shown").props.data !== page.shown) return;
    const { value } = dash_component_api.getLayout({ slider: key }).props;
    if (value == null || values[key] === JSON.stringify(value)) return;
    values[key] = JSON.stringify(value);
    change(key, value);
  }
  segdash.readSlider = readSlider;
  new MutationObserver((moves) => {
    for (const control of new Set(moves.map(({ target }) => target.closest(".control.slider")))) {
      readSlider(control);
      // A thumb can move before Dash has its value.
      setTimeout(readSlider, 0, control);
    }
  }).observe(document.documentElement, { subtree: true, attributeFilter: ["aria-valuenow"] });

  addEventListener("pointerdown", ({ target }) => {
    [pointerDown, onSlider] = [true, Boolean(target.closest?.(".control.slider"))];
  }, true);
  for (const lifted of ["pointerup", "pointercancel"]) {
    addEventListener(lifted, () => {
      pointerDown = false;
      if (resting && page.sliding && !asking) rest();
      if (!document.querySelector("[data-waiting]")) page.pushed = false;
    }, true);
  }
})();
